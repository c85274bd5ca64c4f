// The methods in their order, and how their answers make one verdict.
#pragma once

#include "prover/method/method.h"

namespace pedigree {

// `reach` gives the goal's reachability (reach.h). It is asked before anything is called proved.
Result decide(const Attempt& attempt, const std::function<Result()>& reach);

// The verdict from what a proof method and the search have said about one goal.
Result combine(Result proof, Result search);

}  // namespace pedigree
