// A first-order proof that builds on an ancestor's theorem (prover/first_order/parent_lemma.h).
#pragma once

#include "core/theory/obligation/obligation.h"
#include "prover/method/method.h"

namespace pedigree {

// Proved, or else unknown. It takes the nearest ancestors in which the same goal is proved.
Result byParentLemma(const Attempt& attempt, const Obligation& obligation);

}  // namespace pedigree
