// Decides privacy goals with the search. docs/privacy.md says what they mean and why the probes suffice.
#pragma once

#include "prover/search/search.h"

namespace pedigree::privacy {

// The trace is a distinguishing attack. An exhaustive finding proves the equivalence for any number of runs.
search::Finding distinguish(const Protocol& protocol, const Goal& goal, const search::Options& options, Limits& limits);

}  // namespace pedigree::privacy
