// Whether a goal holds in one execution, with the meaning that core/protocol/goal.h gives each property.
#pragma once

#include "prover/replay/execution.h"

namespace pedigree::replay {

// Secrecy is judged at the end, injectivity at every moment, and the rest when the victim takes the goal's last step.
bool goalHolds(const Protocol& protocol, const Goal& goal, const Execution& execution);

}  // namespace pedigree::replay
