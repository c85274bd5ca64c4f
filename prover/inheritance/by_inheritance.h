// An instance has its parent's theorems once the parent's axioms, translated, are proved in it.
#pragma once

#include <optional>

#include "core/obligation/obligation.h"
#include "prover/method/method.h"

namespace pedigree {

// Proved or conditional; otherwise unknown, with a reason if there was a theorem that could not be carried over.
Result byInheritance(const Attempt& attempt);

}  // namespace pedigree
