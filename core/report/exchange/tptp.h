// Problems in TPTP's first-order form (FOF), which E, SPASS and Vampire read.
#pragma once

#include <string>
#include <vector>

#include "core/report/exchange/labelled_problem.h"

namespace pedigree {

// Left to itself, E drowns in the endless ways in which one term can be inside another. These options make it work
// forward from the ground facts, as Z3's patterns do. Each file names them in its header.
std::vector<std::string> eproverOptions();

std::string writeTptp(const LabelledProblem& problem);

}  // namespace pedigree
