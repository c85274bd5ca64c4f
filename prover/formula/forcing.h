// Whether a conclusion is true in every execution of a pattern in which the premises are.
#pragma once

#include <functional>

#include "prover/formula/conclusion.h"
#include "prover/formula/premises.h"
#include "prover/search/holdings.h"

namespace pedigree::search {

class Forcing {
 public:
  Forcing(Pattern& pattern, const Sites& sites, const Stages& stages, const Premises& premises,
          const Conclusions& conclusions, Orderings& orderings);

  bool holds();

 private:
  using Rest = std::function<bool()>;

  // Each of these looks for values of the wildcards under which both its part and the rest are forced. It undoes them.
  bool meets(const Conclusion& conclusion, const Rest& rest);
  bool meetsFrom(const Conclusion& all, std::size_t next, const Rest& rest);
  bool meetsAtom(const Conclusion& atom, const Rest& rest);
  bool repeatsPremise(const Conclusion& atom, const Rest& rest);
  bool happens(const Conclusion& event, const Rest& rest);
  bool isSeen(const Conclusion& seeing, const Rest& rest);
  bool isPossessed(const Conclusion& possession, const Rest& rest);
  bool isPossessedBy(Ref agent, Ref term, const When& when, const Rest& rest);
  bool fitting(Ref pattern, Ref term, const Rest& rest);
  bool placing(Index stage, const When& when, const Rest& rest);

  bool precedes(const When& one, const When& other, bool strictly);
  Holdings holdingsOf(Ref agent, const When& when);
  [[nodiscard]] std::vector<Deed> firstSendsIn(Ref term) const;
  [[nodiscard]] bool isClosed(Ref term) const;
  [[nodiscard]] Ref agentOf(Index run) const { return {pattern_.script(run).agent, run}; }
  [[nodiscard]] bool isContradictory() const;
  bool differ(Ref one, Ref other);

  Pattern& pattern_;
  Bindings& bindings_;
  const Sites& sites_;
  const Stages& stages_;
  const Premises& premises_;
  const Conclusions& conclusions_;
  Orderings& orderings_;
  std::vector<When> whens_;
};

}  // namespace pedigree::search
