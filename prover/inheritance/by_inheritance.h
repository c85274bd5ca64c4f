// An instance has its parent's theorems once the parent's axioms, translated, are proved in it.
#pragma once

#include "prover/method/method.h"

namespace pedigree {

// It leaves a goal open, with the reason, if there was a theorem that could not be carried over.
extern const ProofMethod inheritanceMethod;

}  // namespace pedigree
