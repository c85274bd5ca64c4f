// Proves goals of protocols that a test writes out.
#pragma once

#include <algorithm>
#include <stdexcept>

#include "prover/schedule/prove.h"
#include "tests/support/narrations.h"

namespace pedigree::narrations {

inline constexpr ProveOptions searchOnly{.method = Method::Search};
inline constexpr ProveOptions invariantOnly{.method = Method::Invariant};
inline constexpr ProveOptions firstOrderOnly{.method = Method::FirstOrder};

// "P.g", or "g" for a goal of the last protocol.
inline Task taskOf(const Library& library, const std::string& name) {
  for (std::size_t p = library.protocols.size(); p-- > 0;) {
    const Protocol& protocol = library.protocols[p];
    for (std::size_t g = 0; g < protocol.goals.size(); ++g) {
      if (name == protocol.goals[g].name || name == protocol.name + "." + protocol.goals[g].name) return {p, g};
    }
  }
  throw std::invalid_argument("no goal " + name);
}

inline std::vector<Task> ownTasks(const Library& library) {
  std::vector<Task> tasks;
  for (std::size_t p = 0; p < library.protocols.size(); ++p) {
    for (std::size_t g = 0; !library.protocols[p].isImported && g < library.protocols[p].goals.size(); ++g)
      tasks.push_back({p, g});
  }
  return tasks;
}

// Tests call this in place of `prove`. An internal error has the verdict `unknown`, and so would pass for "not proved".
inline std::vector<Result> resultsOf(const Library& library, const std::vector<Task>& tasks,
                                     const ProveOptions& options = {}, const StoredResults& stored = {},
                                     const ResultListener& listener = {}, const std::stop_token& stop = {}) {
  std::vector<Result> results = prove(library, tasks, options, stored, listener, stop);
  for (std::size_t i = 0; i < results.size(); ++i) {
    const Goal& goal = library.protocols[tasks[i].protocol].goals[tasks[i].goal];
    if (results[i].isInternalError) throw std::logic_error(goal.name + ": " + results[i].explanation);
  }
  return results;
}

inline Result resultOf(const std::string& text, const ProveOptions& options = {}, const std::string& goal = "g") {
  const Library library = valid(text);
  return resultsOf(library, {taskOf(library, goal)}, options).front();
}

inline std::string verdictOf(const std::string& text, const ProveOptions& options = {}, const std::string& goal = "g") {
  return toString(resultOf(text, options, goal).verdict);
}

}  // namespace pedigree::narrations
