// How a protocol simulates a more abstract one: the same runs with the same agents and values, on the same clock.
//
// This is the part of a refinement that comparing the two settles. The rest is in obligations.h.
#pragma once

#include <string>
#include <vector>

#include "core/narration/desired_run.h"

namespace pedigree {

class Simulation {
 public:
  // Both protocols are valid, and must outlive this.
  Simulation(const Protocol& abstract, const Protocol& concrete, const Lineage::Parent& interpretation);

  // Why the concrete steps do not do what the abstract ones do. If there is a fault, the rest is of no use.
  [[nodiscard]] const std::string& fault() const { return fault_; }

  [[nodiscard]] const Protocol& abstract() const { return abstract_; }
  [[nodiscard]] const DesiredRun& abstractRun() const { return abstractRun_; }
  [[nodiscard]] const DesiredRun& concreteRun() const { return concreteRun_; }

  // From the abstract protocol's words, roles and numbers of steps to the concrete one's.
  [[nodiscard]] Term termFor(const Term& term) const;
  [[nodiscard]] std::size_t roleFor(std::size_t role) const;
  [[nodiscard]] std::size_t stepsFor(std::size_t role, std::size_t steps) const { return positions_[role][steps]; }
  // A condition that implies the abstract guard's.
  [[nodiscard]] Condition conditionFor(const Condition& guard) const;

  // Whether the concrete goal holds if the abstract one does and the obligations are met. Both say the same in words.
  [[nodiscard]] bool carries(const Goal& theirs, const Goal& ours) const;

 private:
  [[nodiscard]] std::string nameFor(const std::string& name) const;
  [[nodiscard]] std::string faultInValues() const;
  [[nodiscard]] std::string faultInNames() const;
  std::string alignRoles();
  [[nodiscard]] std::string faultInLeaks() const;
  [[nodiscard]] bool allows(std::size_t theirLeak, std::size_t ourLeak) const;
  [[nodiscard]] bool carries(const Goal& goal, const Correspondence& theirs, const Correspondence& ours) const;

  const Protocol& abstract_;
  const Protocol& concrete_;
  Substitution names_;
  DesiredRun abstractRun_;
  DesiredRun concreteRun_;
  std::vector<std::vector<std::size_t>> positions_;  // for each abstract role; see alignment.h
  std::string fault_;
};

}  // namespace pedigree
