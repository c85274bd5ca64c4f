// Decides a goal that is a formula about stages: the search takes its clauses one by one.
#pragma once

#include "prover/method/method.h"

namespace pedigree {

// The attempt's goal must be a Proposition. That its premises can be met is settled here too.
Result byFormula(const Attempt& attempt);

}  // namespace pedigree
