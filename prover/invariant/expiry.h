// Guesses what a check of a timestamp shows about values that leak only after it has expired.
//
// That a timestamp is young does not stay true, so no lemma can say it. A label keeps what followed at the time.
#pragma once

#include <vector>

#include "core/protocol/transitions.h"

namespace pedigree {

// Positive formulas, each with a name of its own. Unless the run has a dishonest partner, they say that an honest run
// has sent what it received under a session key, and that its guards were true without any such leak.
std::vector<Premise> shownByCheck(const TransitionSystem& system, const Transition& transition);

}  // namespace pedigree
