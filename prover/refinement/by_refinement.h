// A goal passes down a refinement once the abstract protocol has it and all the edge's obligations are proved.
#pragma once

#include "prover/method/method.h"

namespace pedigree {

// If the goal is not inherited, the explanation is empty or names the obligation that stands in the way.
Result byRefinement(const Attempt& attempt);

}  // namespace pedigree
