// The ways in which the premises of a clause about agents can be true in a pattern.
#pragma once

#include <functional>
#include <utility>
#include <vector>

#include "prover/formula/sites.h"
#include "prover/formula/stages.h"

namespace pedigree::search {

// How an honest agent comes to possess a term that it receives.
enum class Reception : std::uint8_t {
  // One of its runs reads the term. If no role has hidden parts, there is no other way.
  Read,
  // It asks only where the term came from. That covers every execution, tickets and all, but it leaves out the
  // receiving run, so the patterns are no attacks.
  Traced,
};

struct Premise {
  Relation relation = Relation::Sends;
  Ref agent;
  Ref term;
  Index stage = none;
  std::vector<Ref> keys;  // of `releases`
  Index depth = 0;        // how many keys lie between it and a premise of the clause
};

class Premises {
 public:
  Premises(const Sites& sites, Stages& stages, Reception reception, std::vector<Premise> premises);

  [[nodiscard]] bool areOpen() const { return met_ < premises_.size(); }
  // Calls `explore` for each case of the next one.
  void split(Pattern& pattern, const std::function<void()>& explore);

  // All are true in the executions that the search is after, whether they have been split or not.
  [[nodiscard]] const std::vector<Premise>& all() const { return premises_; }
  // Pairs of terms that differ in those executions.
  [[nodiscard]] const std::vector<std::pair<Ref, Ref>>& differences() const { return differences_; }

 private:
  class Split;

  const Sites& sites_;
  Stages& stages_;
  Reception reception_;
  std::vector<Premise> premises_;
  std::size_t met_ = 0;
  std::vector<std::pair<Ref, Ref>> differences_;
};

}  // namespace pedigree::search
