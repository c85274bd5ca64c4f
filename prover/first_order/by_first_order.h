// The first-order prover on a goal's obligation (core/theory/obligation). It does not ask whether the goal can be
// reached.
#pragma once

#include "prover/method/method.h"

namespace pedigree {

// Unless only this method was asked for, each key that a proof takes to be secret becomes a sub-goal.
extern const ProofMethod firstOrderMethod;

}  // namespace pedigree
