// When a run of a refined role takes the steps of the abstract one.
//
// Any alignment that keeps both orders will do for soundness, because the obligations are generated from it. This one
// puts a send where the child sends those values, and a receive as late as it can be, when the child knows most.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "core/protocol/role.h"

namespace pedigree {

struct Alignment {
  // For each number of the abstract role's steps, the number of the concrete role's by which it has taken them. By then
  // the concrete role holds all their values. A step on the clock or the cache coincides with the same step.
  std::vector<std::size_t> positions;
  std::optional<std::size_t> unmatched;  // if there is no alignment: the first abstract step that has no counterpart
};

// Both are in the same words.
Alignment align(const std::vector<Step>& abstract, const Role& concrete);

}  // namespace pedigree
