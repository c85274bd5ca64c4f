// The invariants of a transition system, and the obligations on which they all stand (Cohen, section 4).
#pragma once

#include <string>
#include <vector>

#include "core/logic/import.h"
#include "core/protocol/transitions.h"
#include "core/theory/obligation/obligation.h"

namespace pedigree {

struct Invariant {
  struct Duty {
    Formula formula;
    std::string wording;  // as the paper writes it: "p2 /\ dk(k(B)) => ok(Nb)"
    std::string risk;     // what may happen if it is false, in the protocol's own terms
  };

  std::vector<Declaration> declarations;
  std::vector<Fact> lemmas;  // guard, unicity, message and nonce lemmas, after the axioms
  std::vector<Duty> obligations;
};

// There is a message lemma for each form of term in a guard, in a condition or in one of `goals`.
Invariant invariantOf(const TransitionSystem& system, const std::vector<Formula>& goals,
                      const Checkpoint& checkpoint = {});

// The axioms of the theory of actions that the lemmas need: those that make terms trees.
const std::vector<std::string>& treeAxioms();

}  // namespace pedigree
