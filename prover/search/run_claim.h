// A goal about one run of a role, as the search sees it.
#pragma once

#include "prover/search/claim.h"
#include "prover/search/truth.h"

namespace pedigree::search {

class RunClaim final : public Claim {
 public:
  // Adds the goal's terms to the model.
  RunClaim(Model& model, const Goal& goal, Quarry quarry);

  // Each step that the search adds later comes before a claim, unless the goal is a secret.
  bool start(Pattern& pattern) override;
  bool isExcused(Pattern& pattern) const override;
  bool holds(Pattern& pattern) override;
  std::vector<Ordering> wouldHoldWith(Pattern& pattern) override;
  [[nodiscard]] std::vector<Delay> delays() const override { return delays_; }

 private:
  bool startVictim(Pattern& pattern);
  bool startPremise(Pattern& pattern, const Correspondence& correspondence);
  bool check(Pattern& pattern);
  bool check(Pattern& pattern, const Agreement& agreement) const;
  bool check(Pattern& pattern, const Aliveness& aliveness) const;
  bool check(Pattern& pattern, const Commitment& commitment) const;
  bool place(Pattern& pattern, const Authenticity& authenticity, std::size_t next);
  bool link(Pattern& pattern, const Synchronisation& synchronisation, std::size_t next);

  const Goal& goal_;
  Quarry quarry_;
  std::vector<Index> terms_;  // the property's terms, compiled
  std::vector<Index> honest_;
  Test unless_;
  Test premise_;
  Test conclusion_;
  Scope scope_{0};
  Index moment_ = none;  // at which the attacker learns the value of a correspondence
  std::vector<Delay> delays_;
  std::vector<Index> chosen_;  // the vertex of each action, or the run of each role
  Orderings orderings_;
};

}  // namespace pedigree::search
