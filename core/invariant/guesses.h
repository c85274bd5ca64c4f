// Guesses the transition labels that Cohen writes by hand for recursive protocols (section 4.7).
//
// A role that passes a value on in the form in which it got it makes a loop, and a proof then needs something to hold
// at each turn. A guess becomes an obligation like any label, so a wrong one proves nothing.
#pragma once

#include "core/protocol/transitions.h"

namespace pedigree {

// The compiled system with two guesses for each value that a step gets out of an encryption: that it is ok if the run
// has a dishonest partner, and that otherwise a run with honest partners has made it.
TransitionSystem withGuesses(TransitionSystem system);

// The same, with only the guesses of these names.
TransitionSystem withGuesses(TransitionSystem system, const std::vector<std::string>& names);

std::vector<std::string> guessesIn(const TransitionSystem& system);

}  // namespace pedigree
