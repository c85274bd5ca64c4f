// The conditions that a role tests and that no arrow shows. Without them a picture would allow more than the model.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "core/protocol/protocol.h"

namespace pedigree::gui {

struct RoleCheck {
  std::size_t role = 0;
  std::optional<std::size_t> after;  // the statement of the role's last drawn message; nothing before its first
  std::string condition;             // "x != y", "m = h(x)"
};

// The matches and mismatches of an SPDL model. A narration's matches only say that a message is as drawn.
std::vector<RoleCheck> checksOf(const Protocol& protocol);

}  // namespace pedigree::gui
