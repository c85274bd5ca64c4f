// What a user can ask of the provers.
#pragma once

#include <cstddef>
#include <optional>

#include "core/result/result.h"

namespace pedigree {

struct ProveOptions {
  std::optional<Method> method;        // only this one
  double timeLimit = 10;               // seconds for each goal
  std::optional<std::size_t> maxRuns;  // ask for no more than an answer for this many runs
  std::size_t jobs = 0;                // 0: one for each core
  std::size_t memoryLimit = 500;       // megabytes for the whole process
  bool untyped = false;                // nonce and key variables match any message, which finds type-flaw attacks
  bool inherit = true;                 // use the theorems of parents
};

}  // namespace pedigree
