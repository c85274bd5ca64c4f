// Turns a goal that is written as a formula into a closed one.
#pragma once

#include <optional>

#include "core/narration/desired_run.h"

namespace pedigree {

// The roles and the values of the drawing, each with its sort. A trusted role is a constant, and is not among them.
std::vector<Variable> variablesOf(const Protocol& protocol, const DesiredRun& run);

// Those that the formula names stand for any honest agents that may play the roles together, and for any values.
// Nothing if it adds an error.
std::optional<Goal> compileProposition(const Assertion& stated, const Margin& margin, const Protocol& protocol,
                                       const DesiredRun& run, Diagnostics& diagnostics);

}  // namespace pedigree
