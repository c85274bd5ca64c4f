// What went wrong with a correspondence: freshness, recentness, or an obligation of a refinement.
#pragma once

#include "core/report/story/failure.h"

namespace pedigree {

FailureWording describeMismatch(const Goal& goal, const Correspondence& property, const Timeline& timeline);

}  // namespace pedigree
