// The obligations of a refinement, after Sprenger and Basin, "Refining Security Protocols", sections 2.2 and 3.
//
// Together they say that each execution of the concrete protocol, seen through the simulation, is an execution of the
// abstract one in which the attacker knows at least the same atoms. That is shown step by step: a concrete step that
// stands for an abstract one meets its guard or has its message, and whatever the attacker learns, it may learn there.
#pragma once

#include <vector>

#include "core/derivation/refinement/simulation.h"

namespace pedigree {

// Goals of the concrete protocol. Where the abstract one is of level 0, its goals are obligations as well.
std::vector<Goal> obligationsOf(const Simulation& simulation);

}  // namespace pedigree
