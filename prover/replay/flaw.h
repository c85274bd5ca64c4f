// Why the replay checker rejects a trace. It is thrown at the first fault found and never leaves prover/replay.
#pragma once

#include <stdexcept>

namespace pedigree::replay {

struct Flaw : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace pedigree::replay
