// Whether a goal holds in one execution, with the meaning that core/protocol/lowering.h gives it.
#pragma once

#include "prover/replay/execution.h"

namespace pedigree::replay {

// Injectivity is judged at each claim, a formula with a premise at the end, and any other at the victim's claim.
bool goalHolds(const Protocol& protocol, const Goal& goal, const Execution& execution);

}  // namespace pedigree::replay
