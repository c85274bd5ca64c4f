// Proves goals: a stored result first, then inheritance, then the methods. Goals run in parallel.
#pragma once

#include <compare>
#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "core/derivation/library.h"
#include "core/result/result.h"
#include "prover/method/options.h"  // IWYU pragma: export

namespace pedigree {

// One goal of one valid protocol of a library.
struct Task {
  std::size_t protocol = 0;
  std::size_t goal = 0;
  auto operator<=>(const Task&) const = default;
};

// A hash of all that the result depends on: the protocol without its comments, the ancestors that it may inherit from,
// the theory, the prover's version and the options that can change a verdict.
std::string fingerprint(const Library& library, Task task, const ProveOptions& options);

// Results by fingerprint.
using StoredResults = std::map<std::string, Result>;

// Whether each attack and refutation in a stored result stands when it is replayed. `prove` asks this itself.
bool isBelievable(const Library& library, Task task, const ProveOptions& options, const Result& stored);

// Called once for each task as it ends, from a worker thread, one call at a time.
using ResultListener = std::function<void(Task, const Result&)>;

// Blocks until every task has a result, and returns them in the order of `tasks`. After a stop request the remaining
// ones end at once as unknown and interrupted. Verdicts do not depend on the number of jobs.
std::vector<Result> prove(const Library& library, const std::vector<Task>& tasks, const ProveOptions& options = {},
                          const StoredResults& stored = {}, const ResultListener& listener = {},
                          const std::stop_token& stop = {});

}  // namespace pedigree
