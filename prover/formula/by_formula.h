// Decides a goal that is a formula about stages: the search takes its clauses one by one.
#pragma once

#include "prover/method/method.h"

namespace pedigree {

// That the premises of the formula can be met is settled here too.
extern const ProofMethod formulaMethod;

}  // namespace pedigree
