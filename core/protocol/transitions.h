// A protocol as a transition system, after Cohen, "First-Order Verification of Cryptographic Protocols", section 2.
//
// A transition makes fresh atoms, checks its guard, records itself in its history predicate, and publishes a message.
// A .taps file is such a system, and any other protocol compiles to one (prover/invariant/compile.h).
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/notation/source.h"

namespace pedigree {

struct Transition {
  std::string name;                    // of its history predicate
  std::vector<std::string> signature;  // the predicate's arguments: all the variables of the rest
  std::vector<std::string> nonces;
  Formula guard;
  Term output;                   // may hold annotations
  std::optional<Formula> label;  // stands in for the guard in the guard lemma, and has to follow from it

  // What only a compiled system knows.
  std::string role;                       // transitions of one role share their runs
  std::vector<std::string> runNonces;     // made earlier in the run, which takes each step once; or the run itself
  std::vector<std::string> newVariables;  // those that the run did not have before
  std::set<std::string> atoms;            // variables that never hold a compound term
  std::set<Term> forwarded;               // parts of the output that the run has received
  std::set<Term> known;                   // and those that are public whatever happens
  std::optional<Formula> exposure;        // added to the generated labels of its nonces
  std::optional<Formula> passingCheck;    // holds besides the guard when the step is taken, but may not stay true
  std::vector<Premise> guesses;           // labels that go with the guard, and have to follow from these two
  std::string description;                // "A sends x to B"
};

struct TransitionSystem {
  std::vector<Transition> transitions;
  std::map<std::string, Formula> labels;  // of nonce variables and of annotations
  std::vector<Premise> axioms;
  std::vector<Declaration> declarations;  // of all words but the history predicates and those of the theories
  std::set<std::string> hashes;
  std::set<std::string> constants;  // the names that are no variables
  std::set<std::string> secretConstants;

  // Whether keys are those of agents, as in the notation. Otherwise `dk` says which encryptions open.
  bool hasAgents = false;
  std::map<Term, std::optional<Term>> openers;  // the inverse of each key; nothing where it is not known
};

// [G] term: the label G says when this part of an output may lie bare (section 4.6).
Term annotated(const std::string& label, Term term);
std::optional<std::string> annotationOf(const Term& term);
Term withoutAnnotations(const Term& term);

// The history predicate, applied to its signature.
Formula historyOf(const Transition& transition);

}  // namespace pedigree
