// Edits of a file's items: whole protocols, rules and imports.
#pragma once

#include <set>
#include <string>

#include "core/derivation/library.h"
#include "core/workspace/workspace.h"

namespace pedigree {

const Definition* findDefinition(const Source& source, const std::string& name);
Definition* findDefinition(Source& source, const std::string& name);

// A protocol or rule goes to the end, after a blank line. An import goes after the other imports.
void addItem(Source& source, Item item);

// Replaces the rule called `name`, also where it is applied; adds `rule` if there is none of that name.
void putRule(Source& source, const std::string& name, Rule rule);

void removeProtocols(WorkspaceContents& contents, const std::set<std::string>& names);

// Imports, rules, `protocol` and its ancestors.
Source withoutUnrelated(const Source& source, const std::string& protocol);

// The protocol as a definition that stands alone, with its run written out.
Definition writtenOut(const Protocol& protocol, const std::string& name);

std::string unusedProtocolName(const Library& library, const std::string& wanted);

// Why `name` cannot name something new, given the names in use; empty if it can.
std::string nameProblem(const std::string& name, const std::set<std::string>& taken);
std::set<std::string> protocolNames(const Library& library);

}  // namespace pedigree
