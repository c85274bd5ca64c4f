#include "prover/invariant/guesses.h"

#include <algorithm>

#include "core/logic/import.h"
#include "prover/invariant/expiry.h"

namespace pedigree {
namespace {

// The variable's name says which nonce it is meant to be.
Formula isMadeHonestly(const TransitionSystem& system, const std::string& variable) {
  std::vector<Formula> cases;
  for (const Transition& maker : system.transitions) {
    if (std::ranges::count(maker.nonces, variable) == 0 || !maker.exposure) continue;
    cases.push_back(
        importedOver({variable}, conjunction({historyOf(maker), negation(*maker.exposure)}), system.constants));
  }
  return disjunction(cases);
}

std::vector<Premise> aboutValues(const TransitionSystem& system, const Transition& transition) {
  std::vector<Premise> guesses;
  for (const std::string& variable : transition.newVariables) {
    const Formula isMade = isMadeHonestly(system, variable);
    const bool isReceived = transition.atoms.contains(variable) && std::ranges::count(transition.nonces, variable) == 0;
    if (!isReceived || !transition.exposure || isFalse(isMade) || transition.known.contains(Term::name(variable)))
      continue;
    const std::string name = transition.name + " " + variable;
    guesses.push_back({name + " exposed", implication(*transition.exposure, atom("ok", {Term::name(variable)}))});
    guesses.push_back({name + " made", disjunction({*transition.exposure, isMade})});
  }
  return guesses;
}

using Guesser = std::vector<Premise> (*)(const TransitionSystem&, const Transition&);

std::vector<std::string> namesFrom(Guesser guesser, const TransitionSystem& system, const Checkpoint& checkpoint) {
  std::vector<std::string> names;
  for (const Transition& transition : system.transitions) {
    checkpoint.pass();
    for (const Premise& guess : guesser(system, transition)) names.push_back(guess.name);
  }
  return names;
}

}  // namespace

std::vector<std::string> guessesAboutValues(const TransitionSystem& system, const Checkpoint& checkpoint) {
  return namesFrom(aboutValues, system, checkpoint);
}

std::vector<std::string> guessesAtChecks(const TransitionSystem& system, const Checkpoint& checkpoint) {
  return namesFrom(shownByCheck, system, checkpoint);
}

TransitionSystem withGuesses(TransitionSystem system, const std::vector<std::string>& names,
                             const Checkpoint& checkpoint) {
  if (names.empty()) return system;
  for (Transition& transition : system.transitions) {
    checkpoint.pass();
    for (const Guesser guesser : {aboutValues, shownByCheck}) {
      for (const Premise& guess : guesser(system, transition)) {
        if (std::ranges::count(names, guess.name) > 0) transition.guesses.push_back(guess);
      }
    }
  }
  return system;
}

}  // namespace pedigree
