// Whether a condition is true of the steps that have been executed so far.
#pragma once

#include <vector>

#include "prover/replay/execution.h"

namespace pedigree::replay {

// `scope` has the runs that the condition speaks of, by their numbers.
bool isTrue(const Condition& condition, const std::vector<const ExecutedRun*>& scope, const Execution& execution);

}  // namespace pedigree::replay
