// Whether a condition is true in every execution of a pattern, once all the pattern's steps have been taken.
#pragma once

#include <optional>
#include <vector>

#include "prover/search/clock.h"

namespace pedigree::search {

class Truth {
 public:
  // With `moment`, a vertex, the attacker knows only what the pattern has it know before then.
  explicit Truth(Pattern& pattern, Index moment = none, Orderings orderings = {})
      : pattern_(pattern), bindings_(pattern.bindings()), moment_(moment), orderings_(std::move(orderings)) {}

  bool isForced(const Test& test, const Scope& scope);
  bool isKnown(Ref term);
  // What an execution has to have if the `Within` conditions that were not forced are to be false.
  [[nodiscard]] const std::vector<Delay>& delays() const { return delays_; }
  [[nodiscard]] const Orderings& orderings() const { return orderings_; }

 private:
  bool areForced(const std::vector<Test>& tests, const Scope& scope);
  [[nodiscard]] Ordering stepsOf(const Test& test, const Scope& scope) const;
  bool isInOrder(Ordering steps);
  bool hasRun(const Test& test, Scope scope);
  bool isWithin(const Test& test, const Scope& scope);
  void gatherKnowledge();
  void learn(Ref term);
  bool opens(Ref encryption);

  Pattern& pattern_;
  Bindings& bindings_;
  Index moment_;
  Orderings orderings_;
  std::optional<std::vector<Ref>> known_;
  std::vector<Ref> sealed_;
  std::vector<Delay> delays_;
};

}  // namespace pedigree::search
