// Whether any run with honest partners gets as far as a goal. A goal that none reaches says nothing.
#pragma once

#include <optional>

#include "prover/method/method.h"

namespace pedigree {

// Proved if the replay checker has accepted such a run; vacuous, with the step that blocks, if there is none; and
// otherwise unknown. It depends only on the goal's role and steps.
Result reachability(const Attempt& attempt);

}  // namespace pedigree
