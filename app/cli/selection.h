// The protocols and goals that --protocol and --goal pick out of a file. An empty name stands for all.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "core/input/load.h"
#include "prover/schedule/prove.h"

namespace pedigree {

struct Selection {
  std::vector<std::size_t> protocols;  // indices into the library, one at least
  std::vector<Task> tasks;             // in the file's order
};

// An imported protocol is selected only by name. Gives nothing after an error that lists the choices.
std::optional<Selection> selectGoals(const Input& input, const std::string& protocol, const std::string& goal,
                                     Diagnostics& diagnostics);

// "NSL.kept".
std::string nameOf(const Library& library, Task task);

}  // namespace pedigree
