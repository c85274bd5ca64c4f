// The search and the invariant method, each helping the other.
#pragma once

#include "prover/schedule/attempt.h"

namespace pedigree {

// The search goes first, since it is the quicker and finds attacks. Where it does not close, the invariant method tries
// the goal, and then supplies secrets that prune a second search.
Result byExploring(const Attempt& attempt, const Goal& goal);

}  // namespace pedigree
