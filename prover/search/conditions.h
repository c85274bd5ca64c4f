// Whether a condition is true in every execution of a pattern, once all the pattern's steps have been taken.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "prover/search/clock.h"
#include "prover/search/holdings.h"

namespace pedigree::search {

class Conditions {
 public:
  // Each call leaves `scope` as it was. With `moment`, a vertex, the attacker knows only what it does before then.
  Conditions(Pattern& pattern, Scope& scope, Index moment = none, Orderings orderings = {})
      : pattern_(pattern),
        bindings_(pattern.bindings()),
        scope_(scope),
        moment_(moment),
        orderings_(std::move(orderings)) {}

  bool isForced(const Test& test);
  // What an execution has to have if the `Within` conditions that were not forced are to be false.
  [[nodiscard]] const std::vector<Delay>& delays() const { return delays_; }
  [[nodiscard]] const Orderings& orderings() const { return orderings_; }

 private:
  [[nodiscard]] Ref termOf(const Test& test, std::size_t operand) const;
  [[nodiscard]] Ordering stepsOf(const Test& test) const;
  bool areForced(const std::vector<Test>& tests);
  bool isForcedOf(Index run, const Test& quantifier);
  bool hasRun(const Test& test);
  bool hasAction(const Test& test, Step::Kind kind);
  bool isWithin(const Test& test);

  Pattern& pattern_;
  Bindings& bindings_;
  Scope& scope_;
  Index moment_;
  std::optional<Holdings> known_;
  Orderings orderings_;
  std::vector<Index> actions_;  // for a run in scope, the step that has brought it there
  std::vector<Delay> delays_;
};

}  // namespace pedigree::search
