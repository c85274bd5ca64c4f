// Why a goal about steps fails in a trace: which earlier step is missing, or that there are too few to go round.
#pragma once

#include "core/report/story/failure.h"

namespace pedigree {

// For a goal that is stated with `each` or `never`.
FailureWording describeSteps(const Goal& goal, const Correspondence& property, const Timeline& timeline);

}  // namespace pedigree
