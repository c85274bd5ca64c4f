// The secrets of honest agents that a goal lets the attacker have: one more way in which it can come to know a term.
#pragma once

#include <vector>

#include "prover/search/pattern.h"

namespace pedigree::search {

// The goal's run is the pattern's first.
class Reveals {
 public:
  Reveals() = default;
  // Adds the revealed terms to the model.
  Reveals(Model& model, const Goal& goal);

  [[nodiscard]] bool isEmpty() const { return ways_.empty(); }
  [[nodiscard]] Index count() const { return static_cast<Index>(ways_.size()); }

  // These take resolved terms that are no variables. False only if it gives the term in no execution of the pattern.
  bool mayGive(Pattern& pattern, Index way, Ref term) const;
  bool mayGive(Pattern& pattern, Ref term) const;
  // Whether it is an `own` secret that the attacker cannot make out of its owner's private key.
  [[nodiscard]] bool keepsWhole(const Node& node) const { return sparesOwnSecrets_ && node.isOwnSecret; }

  // Meets the need in that way. False if no execution fits; the caller undoes.
  bool give(Pattern& pattern, Index way, Index need) const;

 private:
  struct Way {
    Reveal reveal;
    Index term = none;
    bool isOfDishonest = false;  // no reveal, but the `own` secrets of dishonest agents, where those are kept whole
  };

  bool fit(Pattern& pattern, const Way& way, Ref term) const;

  std::vector<Way> ways_;
  Index goalSteps_ = 0;
  bool sparesOwnSecrets_ = false;
};

}  // namespace pedigree::search
