// What the rules mean that the readable proof of a goal about stages names.
#pragma once

#include <string>

#include "core/protocol/goal.h"
#include "core/result/result.h"

namespace pedigree {

// A sentence for each. Empty for the facts behind any other kind of goal, whose names a user may have chosen.
std::string meaningOfRules(const Goal& goal, const ProofStep& step);

}  // namespace pedigree
