// The search, set on a clause of a formula about stages. The premises make the patterns that it starts from, and a
// pattern is dropped once it forces a conclusion.
#pragma once

#include "prover/formula/clause.h"
#include "prover/search/search.h"

namespace pedigree::search {

// The protocol must be a narration with no guards or channels, and matching is typed.
class ClauseSearch {
 public:
  ClauseSearch(const Protocol& protocol, std::optional<std::size_t> maxRuns, Limits& limits);

  // Whether all of them are true in every execution.
  bool proves(const std::vector<Clause>& clauses);
  // A trace that it finds is one in which the replay checker has found the goal to be false.
  Finding attack(const Clause& clause, const Goal& goal);

  [[nodiscard]] std::uint64_t patterns() const { return patterns_; }

 private:
  Finding find(const Clause& clause, const Goal& goal, Quarry quarry);

  const Protocol& protocol_;
  std::optional<std::size_t> maxRuns_;
  Limits& limits_;
  bool hasHiddenParts_;
  std::uint64_t patterns_ = 0;
};

}  // namespace pedigree::search
