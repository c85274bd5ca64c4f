// The methods in their order, and how their answers make one verdict.
#pragma once

#include "prover/method/method.h"

namespace pedigree {

// `reach` gives the goal's reachability (prover/search/reach.h). It is asked before anything is called proved.
Result decide(const Attempt& attempt, const std::function<Result()>& reach);

// What `Attempt::subgoal` does.
Result decideSubgoal(const Attempt& attempt, const Goal& goal, Effort effort);

// The verdict from what has been deduced about one goal, and what exploring its executions has shown.
Result combine(Result proof, Result search);

}  // namespace pedigree
