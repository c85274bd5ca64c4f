// A verdict from the first-order prover: proved, conditional or unknown. It does not ask whether the goal can be
// reached.
#pragma once

#include "prover/method/method.h"
#include "prover/smt/proof.h"

namespace pedigree {

// Unless only this method was asked for, each key that the proof takes to be secret becomes a goal for the search.
Result byFirstOrder(const Attempt& attempt, const Obligation& obligation);

// A sentence on what the prover could not account for. It costs further questions, so it is asked only when needed.
std::string whyUnproved(const Attempt& attempt, const Obligation& obligation);

// A sentence that names them, if the obligation's open assumptions contradict each other or the run; else empty.
std::string contradictionIn(Reasoner& reasoner);

}  // namespace pedigree
