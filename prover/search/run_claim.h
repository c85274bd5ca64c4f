// A formula about one run of a role (core/protocol/lowering.h), as the search sees it.
#pragma once

#include "core/protocol/lowering.h"
#include "prover/search/claim.h"

namespace pedigree::search {

class RunClaim final : public Claim {
 public:
  // The goal says only which runs the formula is about. Adds the formula's terms to the model.
  RunClaim(Model& model, const Goal& goal, TraceFormula formula);

  // Without a premise, each step that the search adds later comes before the claim.
  bool start(Pattern& pattern) override;
  bool isExcused(Pattern& pattern) override;
  bool holds(Pattern& pattern) override;
  std::vector<Ordering> wouldHoldWith(Pattern& pattern) override;
  [[nodiscard]] std::vector<Delay> delays() const override { return delays_; }

 private:
  bool startClaimant(Pattern& pattern);

  const Goal& goal_;
  TraceFormula formula_;  // the tests point into it
  std::vector<Index> honest_;
  std::vector<Index> revealed_;
  Index learnt_ = none;
  Test excuse_;
  Test premise_;
  Test conclusion_;
  Scope scope_{0};
  std::vector<Scope> claimants_;  // each alone, as the excuse speaks of it
  Index moment_ = none;           // at which the attacker learns `learnt_`
  std::vector<Delay> delays_;
};

}  // namespace pedigree::search
