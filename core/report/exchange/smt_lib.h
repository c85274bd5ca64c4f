// Problems in SMT-LIB 2.
#pragma once

#include <string>

#include "core/report/exchange/labelled_problem.h"

namespace pedigree {

// A script that denies the claim, so that the answer `unsat` means that the claim follows from the premises.
std::string writeSmtLib(const LabelledProblem& problem);

}  // namespace pedigree
