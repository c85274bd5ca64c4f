// Whether the attacker knows a term in every execution of a pattern, once all the pattern's steps have been taken.
#pragma once

#include <optional>
#include <vector>

#include "prover/search/pattern.h"

namespace pedigree::search {

class Truth {
 public:
  // With `moment`, a vertex, the attacker knows only what the pattern has it know before then.
  explicit Truth(Pattern& pattern, Index moment = none)
      : pattern_(pattern), bindings_(pattern.bindings()), moment_(moment) {}

  bool isKnown(Ref term);

 private:
  void gatherKnowledge();
  void learn(Ref term);
  bool opens(Ref encryption);

  Pattern& pattern_;
  Bindings& bindings_;
  Index moment_;
  std::optional<std::vector<Ref>> known_;
  std::vector<Ref> sealed_;
};

}  // namespace pedigree::search
