// Guesses the transition labels that Cohen writes by hand for recursive protocols (section 4.7).
//
// A role that passes a value on in the form in which it got it makes a loop, and a proof then needs something to hold
// at each turn. A guess becomes an obligation like any label, so a wrong one proves nothing.
#pragma once

#include "core/logic/checkpoint.h"
#include "core/protocol/transitions.h"

namespace pedigree {

// The names of two guesses for each value that a step gets out of an encryption: that it is ok if the run has a
// dishonest partner, and that otherwise a run with honest partners has made it.
std::vector<std::string> guessesAboutValues(const TransitionSystem& system, const Checkpoint& checkpoint);

// The names of the guesses at what each check of a timestamp shows (prover/invariant/expiry.h).
std::vector<std::string> guessesAtChecks(const TransitionSystem& system, const Checkpoint& checkpoint);

// The compiled system with the guesses of these names.
TransitionSystem withGuesses(TransitionSystem system, const std::vector<std::string>& names,
                             const Checkpoint& checkpoint);

}  // namespace pedigree
