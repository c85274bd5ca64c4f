// A verdict from the search. It does not ask whether the goal can be reached.
#pragma once

#include "prover/method/method.h"
#include "prover/search/secret.h"

namespace pedigree {

// `goal` is the attempt's, or one that stands in for an open assumption.
Result bySearch(const Attempt& attempt, const Goal& goal, std::optional<std::size_t> maxRuns,
                const std::vector<search::Secret>& secrets = {});

// The runs of the trace, without those that stand for leaks.
std::size_t runsOfAgents(const Protocol& protocol, const Trace& trace);

}  // namespace pedigree
