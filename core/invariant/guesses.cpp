#include "core/invariant/guesses.h"

#include <algorithm>

#include "core/invariant/import.h"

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

}  // namespace

TransitionSystem withGuesses(TransitionSystem system) {
  for (Transition& transition : system.transitions) {
    for (const std::string& variable : transition.newVariables) {
      const Formula isMade = isMadeHonestly(system, variable);
      const bool isReceived =
          transition.atoms.contains(variable) && std::ranges::count(transition.nonces, variable) == 0;
      if (!isReceived || !transition.exposure || isFalse(isMade) || transition.known.contains(Term::name(variable)))
        continue;
      const std::string name = transition.name + " " + variable;
      transition.guesses.push_back(
          {name + " exposed", implication(*transition.exposure, atom("ok", {Term::name(variable)}))});
      transition.guesses.push_back({name + " made", disjunction({*transition.exposure, isMade})});
    }
  }
  return system;
}

TransitionSystem withGuesses(TransitionSystem system, const std::vector<std::string>& names) {
  if (names.empty()) return system;
  system = withGuesses(std::move(system));
  for (Transition& transition : system.transitions) {
    std::erase_if(transition.guesses, [&](const Premise& guess) { return std::ranges::count(names, guess.name) == 0; });
  }
  return system;
}

std::vector<std::string> guessesIn(const TransitionSystem& system) {
  std::vector<std::string> names;
  for (const Transition& transition : system.transitions) {
    for (const Premise& guess : transition.guesses) names.push_back(guess.name);
  }
  return names;
}

}  // namespace pedigree
