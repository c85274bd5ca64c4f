// The search and the invariant method, each helping the other.
#pragma once

#include "prover/method/method.h"

namespace pedigree {

// The search goes first, since it is the quicker and finds attacks. Where it does not close, the invariant method tries
// the goal, and then supplies secrets that prune a second search. `first` is the first search, if it has been made.
Result byExploring(const Attempt& attempt, const Goal& goal, std::optional<Result> first = {});

}  // namespace pedigree
