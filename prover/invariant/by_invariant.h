// Cohen's secrecy invariant (invariant.h) as a method. It does not ask whether a role can reach the goal.
#pragma once

#include "prover/method/method.h"

namespace pedigree {

// Its answer is proved, unknown or, for a .taps file, vacuous.
extern const ProofMethod invariantMethod;

}  // namespace pedigree
