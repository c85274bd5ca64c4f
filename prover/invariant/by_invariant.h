// Verdicts from Cohen's secrecy invariant (core/invariant). They do not ask whether a role can reach the goal.
#pragma once

#include "prover/method/method.h"
#include "prover/search/secret.h"

namespace pedigree {

// Proved if every obligation of the protocol's invariant is; otherwise unknown, with the step at which a value may
// leak. It is the same for all goals of a protocol. Its facts are the guessed labels that it needs.
Result establishInvariant(const Attempt& attempt);

// Proved, unknown or, for a .taps file, vacuous. `goal` is the attempt's, or one that stands in for an assumption.
Result byInvariant(const Attempt& attempt, const Goal& goal);

// The fresh values that the invariant shows to be secret in any run with an honest cast.
std::vector<search::Secret> secretsByInvariant(const Attempt& attempt);

}  // namespace pedigree
