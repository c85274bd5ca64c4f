// The injective part of a goal: that no two claims rest on one run of a cause that is to be their own.
//
// It is enough that no run fits two different claims, for then any choice of causes will do. Where one can, the goal is
// made stronger, by asking that the cause be the claimant's own run or share a further value with it, and proved again.
// If that fails too, the search looks for two claims that have too few causes between them.
#pragma once

#include "prover/search/search.h"

namespace pedigree::search {

// As `find` with `Quarry::Attack`, but for the whole goal.
Finding findAttack(const Protocol& protocol, const Goal& goal, const Options& options, Limits& limits);

}  // namespace pedigree::search
