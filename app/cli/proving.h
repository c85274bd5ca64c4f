// Proving as the command line does it: with progress, with Ctrl-C, and with the results that a workspace holds.
#pragma once

#include <vector>

#include "core/input/load.h"
#include "prover/schedule/prove.h"

namespace pedigree {

// The results in the order of `tasks`. A workspace gets each new one as it is found; if it cannot, that is a warning.
std::vector<Result> proveTasks(Input& input, const std::vector<Task>& tasks, const ProveOptions& options,
                               Diagnostics& diagnostics);

}  // namespace pedigree
