// The injective part of a correspondence: that no two claims rest on one run of a cause that is to be their own.
//
// It is enough that no run fits two different claims, for then any choice of causes will do. Where one can, the goal is
// made stronger, by asking that the cause be the claimant's own run or share a further value with it, and proved again.
#pragma once

#include "prover/search/search.h"

namespace pedigree::search {

// `plain` is the finding for the goal without its injectivity, and has no trace.
Finding withOwnCauses(const Protocol& protocol, const Goal& goal, Finding plain, const Options& options,
                      Limits& limits);

}  // namespace pedigree::search
