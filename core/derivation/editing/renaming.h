// Edits that reach beyond one protocol: its descendants go on meaning what they meant.
#pragma once

#include <string>

#include "core/derivation/library.h"
#include "core/workspace/workspace.h"

namespace pedigree {

void renameProtocol(WorkspaceContents& contents, const std::string& old, const std::string& name);

// Renames roles and values in the drawing, the goals and the spec, and in the descendants that took the names over.
void renameWords(Source& source, const std::string& protocol, const std::map<std::string, std::string>& names);

// A refinement shares names with its parents. This makes its step say what they are called now; `library` is from
// before.
void renameInStep(Source& source, const Library& library, const std::string& protocol,
                  const std::map<std::string, std::string>& names);

// Like `renameWords`, for one of its abstract functions.
void renameFunction(Source& source, const std::string& protocol, const std::string& old, const std::string& name);

// Moves a lifeline. Children name a parent's roles by position, so their references change with it.
void moveRole(Source& source, const std::string& protocol, std::size_t from, std::size_t to);

// In the goals of the protocol and of its descendants. The mark itself is left to the caller.
void renameMark(Source& source, const std::string& protocol, const std::string& old, const std::string& name);

}  // namespace pedigree
