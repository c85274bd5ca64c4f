// What an agent, or the attacker, can build in every execution of a pattern, given some terms that it has.
//
// It is the deduction of core/algebra on terms with variables: a step counts only if it is right for all their values.
#pragma once

#include <optional>

#include "prover/search/pattern.h"

namespace pedigree::search {

class Holdings {
 public:
  // Without an agent, the attacker's.
  Holdings(const Bindings& bindings, std::optional<Ref> agent) : bindings_(bindings), agent_(agent) {}

  // Splits tuples, and opens nothing.
  void hold(Ref term);
  // Takes the term apart as far as the keys go, and with it what was sealed before.
  void add(Ref term);
  void openAll();
  // All that has been added or taken out.
  [[nodiscard]] const std::vector<Ref>& terms() const { return terms_; }

  [[nodiscard]] bool hasFromTheStart(Ref term) const;
  [[nodiscard]] bool canBuild(Ref term) const;

 private:
  [[nodiscard]] bool opens(const Way& way, Index run) const;

  const Bindings& bindings_;
  std::optional<Ref> agent_;
  std::vector<Ref> terms_;
  std::vector<std::pair<const Way*, Index>> sealed_;  // each with its run
};

// The attacker's, once all the pattern's steps have been taken. With a vertex, only what it is to know before then.
Holdings attackersHoldings(Pattern& pattern, Index moment = none);

// The key that opens what this one closes. Nothing for a variable that may be a one-way key.
std::optional<Ref> openerOf(const Bindings& bindings, Ref key);

}  // namespace pedigree::search
