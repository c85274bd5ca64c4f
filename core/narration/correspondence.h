// Goals about steps, after Abadi, Blanchet and Fournet, "Just Fast Keying in the Pi Calculus", appendix B.2:
// that each step of one kind follows others, or that some steps never all take place.
#pragma once

#include "core/narration/projection.h"

namespace pedigree {

// As `compileGoal`, for a goal that has steps.
std::optional<Goal> compileSteps(const StatedGoal& stated, const Margin& margin, const DesiredRun& run,
                                 std::vector<Projection>& roles, Diagnostics& diagnostics);

}  // namespace pedigree
