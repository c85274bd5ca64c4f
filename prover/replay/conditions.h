// Whether a condition is true of the steps that have been executed so far.
#pragma once

#include <cstdint>
#include <vector>

#include "prover/replay/execution.h"

namespace pedigree::replay {

// `scope` has the runs that the condition speaks of, by their numbers. Steps after `moment` do not count, but what the
// attacker has learnt from them does.
bool isTrue(const Condition& condition, const std::vector<const ExecutedRun*>& scope, const Execution& execution,
            std::size_t moment = SIZE_MAX);

}  // namespace pedigree::replay
