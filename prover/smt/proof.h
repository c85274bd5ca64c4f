// Proofs of obligations: which facts they use, and how they read.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/theory/obligation/obligation.h"
#include "prover/smt/solver.h"

namespace pedigree {

struct Proof {
  std::vector<Fact> facts;          // those used, of the ones offered
  std::vector<std::string> axioms;  // those used, of the theory
};

// Asks questions in the words of one obligation, and counts the work.
class Reasoner {
 public:
  Reasoner(const Obligation& obligation, Solver& solver, Limits& limits)
      : obligation_(obligation), solver_(solver), limits_(limits) {}

  [[nodiscard]] const Obligation& obligation() const { return obligation_; }
  [[nodiscard]] std::uint64_t work() const { return work_; }

  // With `axioms`, from that part of the theory alone.
  std::optional<Proof> prove(const Formula& claim, const std::vector<Fact>& facts,
                             const std::vector<std::string>* axioms = nullptr);

  // The milestones that follow from what `proof` used. Each is proved from that and the steps before it.
  std::vector<ProofStep> explain(const Proof& proof);

  // The last action, going backwards, that the facts do not account for, in words; empty if none is found.
  std::string firstGap(const std::vector<Fact>& facts);

 private:
  const Obligation& obligation_;
  Solver& solver_;
  Limits& limits_;
  std::uint64_t work_ = 0;
};

// A formula that only contradictory premises prove, since it compares the claim's atoms with unknowns. Unlike `false`
// it holds the claim's terms, so the premises are instantiated as they would be for the claim.
Formula absurdityAbout(const Formula& claim);

// The facts first, then the theory's axioms.
std::vector<std::string> namesUsedBy(const Proof& proof);

// Those that are wanted, of the facts that a proof may start from.
std::vector<Fact> enabledFacts(const Obligation& obligation, const std::function<bool(const Fact&)>& isWanted);

// A sentence that names them, if the obligation's open assumptions contradict each other or the run; else empty.
std::string contradictionIn(Reasoner& reasoner);

}  // namespace pedigree
