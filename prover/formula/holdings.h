// What an agent possesses in every execution of a pattern, given some terms that it has.
#pragma once

#include <vector>

#include "prover/search/bindings.h"

namespace pedigree::search {

class Holdings {
 public:
  Holdings(const Bindings& bindings, Ref agent) : bindings_(bindings), agent_(agent) {}

  // Takes the term apart as far as the agent's keys go, and with it what was sealed before.
  void add(Ref term);
  // All that has been added or taken out.
  [[nodiscard]] const std::vector<Ref>& terms() const { return terms_; }
  [[nodiscard]] bool hasFromTheStart(Ref term) const;

 private:
  void take(Ref term);
  [[nodiscard]] bool canBuild(Ref term) const;

  const Bindings& bindings_;
  Ref agent_;
  std::vector<Ref> terms_;
  std::vector<Ref> sealed_;
};

}  // namespace pedigree::search
