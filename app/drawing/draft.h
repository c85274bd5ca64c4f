// A message whose label is not finished. It is kept in the notation, so that it is saved like any other edit:
//
//   # draft: {A, Na
//   A -> B: _
//
// No role knows a value called `_`, so nothing is ever proved of a protocol that holds one.
#pragma once

#include <optional>
#include <string>

#include "core/notation/source.h"

namespace pedigree::gui {

// What has been typed so far, if the statement is such a message.
std::optional<std::string> draftOf(const Statement& statement);

// The statement must be a message. Returns why the label cannot be read, in which case it is kept as a draft.
std::string setLabel(Statement& statement, const std::string& label);

}  // namespace pedigree::gui
