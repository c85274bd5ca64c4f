// Compiles roles to a transition system, and goals to formulas about it.
//
// Each step of a role is a transition. Every execution of the protocol is one of the system, so what is proved of the
// system holds of the protocol.
#pragma once

#include <optional>

#include "core/logic/checkpoint.h"
#include "core/protocol/protocol.h"
#include "core/protocol/transitions.h"

namespace pedigree {

class CompiledProtocol {
 public:
  // The protocol must have only features that the invariant method supports.
  explicit CompiledProtocol(const Protocol& protocol, const Checkpoint& checkpoint = {});

  [[nodiscard]] const Protocol& protocol() const { return *protocol_; }
  [[nodiscard]] const TransitionSystem& system() const { return system_; }

  // The transition by which a run of the role has taken that many steps.
  [[nodiscard]] const Transition& after(std::size_t role, std::size_t steps) const;
  // A term of the role in the system's words.
  [[nodiscard]] Term termOf(std::size_t role, const Term& term) const;

 private:
  void addConstants();
  void addRole(std::size_t index, const Checkpoint& checkpoint);
  void addConditions(std::size_t index);
  Transition start(std::size_t index, const std::string& name);
  void takeStep(std::size_t index, std::size_t position, Transition& transition);
  void declare(const Symbol& symbol, Transition& transition, std::vector<Formula>& guard);
  void noteFunctions(const Term& term, const Transition& transition);

  const Protocol* protocol_;
  TransitionSystem system_;
  std::vector<std::size_t> starts_;
  Substitution constants_;
};

// Whether the run's agents are honest, as far as the goal assumes it.
Formula hasHonestCast(const CompiledProtocol& compiled, const Protocol& protocol, const Goal& goal);

}  // namespace pedigree
