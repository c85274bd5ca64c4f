// What the attacker can derive at one moment: all that it has seen, taken apart as far as its keys allow.
#pragma once

#include <set>
#include <vector>

#include "prover/replay/universe.h"

namespace pedigree::replay {

// Every term given to it is ground and in normal form.
class Knowledge {
 public:
  Knowledge(const Signature& signature, const Universe& universe);

  void learn(const Term& message);
  void learnLongTermKeys();
  [[nodiscard]] bool derives(const Term& message) const;

 private:
  void add(const Term& message);
  void openWhatOpens();
  [[nodiscard]] bool holdsLongTermKey(const Term& key) const;
  [[nodiscard]] bool derivesPower(const Term& power) const;

  const Signature& signature_;
  const Universe& universe_;
  std::set<Term> seen_;
  std::vector<Term> sealed_;  // the encryptions in `seen_` that have not been opened
  bool keysHaveLeaked_ = false;
};

}  // namespace pedigree::replay
