// What the first-order prover is asked about one goal, generated from the drawing.
//
// The method is that of Anlauff, Pavlovic, Waldinger and Westfold, "Proving Authentication Properties in the Protocol
// Derivation Assistant", section 5.5, except that honesty assumptions are true by construction.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/logic/checkpoint.h"
#include "core/logic/formula.h"
#include "core/protocol/features.h"
#include "core/protocol/protocol.h"
#include "core/result/result.h"
#include "core/theory/problem.h"

namespace pedigree {

struct Fact {
  enum class Kind : std::uint8_t {
    Theory,       // true of every execution of every protocol
    Knowledge,    // the knowledge spec: what the role knows of its own run
    Honesty,      // true of every execution of this protocol, by construction
    Rationality,  // the role does not make the response that it waits for; used only once it is proved
    Secrecy,      // a key stays secret; open until something proves it
    Axiom,        // from the spec; open
    Assumption,   // the user's own; open
    Lemma,        // proved earlier, here or in a parent
  };

  Kind kind = Kind::Theory;
  std::string name;  // what `without` calls it
  Formula formula;
  std::string meaning;             // one sentence
  bool isEnabled = true;           // no `without` names it
  std::optional<Trigger> trigger;  // of an honesty assumption, as a `trigger` statement would give it
};

// A statement on the way to the claim. Those that can be proved make up a readable proof.
struct Milestone {
  ProofStep step;  // without its facts, and without the text of its formula unless that is the user's
  Formula formula;
  std::string fact;         // it matters only to a proof that uses this fact; empty if it matters to all
  std::string unaccounted;  // for a part of the claim, what is left open if it cannot be proved
};

struct Obligation {
  std::vector<Variable> constants;  // the free names of the formulas: the run's values and actions
  std::vector<Fact> facts;          // the theory is not among them
  Formula claim;
  std::vector<Declaration> declarations;  // of all functions and predicates, the theory's included
  std::vector<Milestone> milestones;      // the last is the claim
  unsigned depth = 0;                     // as in a Problem
};

// The theory and the enabled facts as premises, for another prover. Rationality and lemmas are left out, since they
// follow from the rest if they hold at all. Open assumptions are in.
Problem problemOf(const Obligation& obligation);

bool isOpen(Fact::Kind kind);

// The actions of the drawing that the claim speaks of.
std::vector<ProofStep::Mark> marksOfClaim(const Obligation& obligation);

// The theory knows messages on the open network only, and takes the whole cast to be honest. Where a function is
// abstract or there are powers, an obligation assumes nothing about what honest agents send.
inline constexpr Features coveredByTheory{Feature::AbstractFunctions, Feature::Powers, Feature::Caveats,
                                          Feature::AuthenticityGoal, Feature::ConjectureGoal};

// Whether the protocol is valid, and the theory covers it and the goal.
bool hasObligation(const Protocol& protocol, const Goal& goal);

// Nothing unless it has one. Each honesty assumption lists the steps before it, so the size is quadratic in the roles'.
std::optional<Obligation> generateObligation(const Protocol& protocol, const Goal& goal,
                                             const Checkpoint& checkpoint = {});

// Whether the protocol has so many steps, or such large messages, that its obligations take Z3 seconds.
bool hasLargeObligations(const Protocol& protocol);

// Warns of each `without` that names no fact of any goal, since it would otherwise be ignored.
void checkWithouts(const Protocol& protocol, Diagnostics& diagnostics);

// The parts of message `number` (from 1) on which an honesty assumption can hang, as they are drawn.
std::vector<Term> triggerChoices(const Protocol& protocol, std::size_t number);

std::string toString(Fact::Kind kind);  // "knowledge spec", "honesty", ...

}  // namespace pedigree
