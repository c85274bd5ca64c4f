// Checks a drawing's equations against its functions and messages.
#pragma once

#include "core/narration/desired_run.h"

namespace pedigree {

// What the equations let anybody take apart. Adds an error, with the reason, for each one that is not supported, and
// for each term that gives a function of theirs too few arguments.
std::vector<Opening> openingsOfEquations(const Protocol& protocol, const DesiredRun& run, Diagnostics& diagnostics);

}  // namespace pedigree
