#include "prover/invariant/expiry.h"

#include <algorithm>
#include <span>

#include "core/logic/import.h"
#include "core/term/channel.h"
#include "prover/invariant/clock.h"
#include "prover/invariant/leaks.h"

namespace pedigree {
namespace {

// A role's transitions stand side by side, in the order of its steps.
std::span<const Transition> stepsOf(const TransitionSystem& system, const std::string& role) {
  const auto first = std::ranges::find(system.transitions, role, &Transition::role);
  return {first, first + std::ranges::count(system.transitions, role, &Transition::role)};
}

// Whether some step waits for the end of the lifetime that this one checks.
bool forestallsAStep(const TransitionSystem& system, const Transition& check) {
  return check.passingCheck && std::ranges::any_of(system.transitions, [&](const Transition& other) {
           return std::ranges::any_of(other.guard.parts, [&](const Formula& part) {
             return isExpiry(part) && part.terms.back() == check.passingCheck->parts.front().terms.back();
           });
         });
}

// Whether the formula has a run of a role that waits for an expiry.
bool needsExpiry(const TransitionSystem& system, const Formula& formula) {
  const auto named = std::ranges::find(system.transitions, formula.predicate, &Transition::name);
  if (named == system.transitions.end())
    return std::ranges::any_of(formula.parts, [&](const Formula& part) { return needsExpiry(system, part); });
  return std::ranges::any_of(stepsOf(system, named->role),
                             [](const Transition& step) { return std::ranges::any_of(step.guard.parts, isExpiry); });
}

// Whether a leak of a session key can let the attacker make the term.
bool isForgeable(const TransitionSystem& system, const Term& term) {
  if (term.is(Term::Kind::Application)) return canBePrime(system, term) && !otherEndOf(term.label());
  if (!term.is(Term::Kind::Encryption)) return false;
  const ChannelMessage message = channelMessageOf(term);
  return !isLongTermKey(message.security == Security::Insecure ? term.right() : message.access);
}

// The primes that have a compound term where the run expects an atom are left out, which saves the prover those cases.
Formula isSent(const TransitionSystem& system, const Transition& receiver, const Term& form) {
  Leaks leaks = leaksOf(system);
  std::erase_if(leaks.primes, [&](const Leak& prime) {
    return isFalse(imported({{{prime.term, form}}, {}, namesIn(form), receiver.atoms}, system.hashes));
  });
  return isPrime(system, leaks, form);
}

// What the step's guard would say if nothing leaked after an expiry.
void addStronger(const TransitionSystem& system, const Transition& step, std::map<std::string, Formula>& facts) {
  for (const Term& term : termsIn(step.guard)) {
    for (const Term& part : subterms(term)) {
      if (isForgeable(system, part)) facts.emplace(toString(part) + " sent", isSent(system, step, part));
    }
  }
  for (const Formula& condition : step.guard.parts) {
    if (condition.kind != Formula::Kind::Or) continue;
    std::vector<Formula> ways = condition.parts;
    if (std::erase_if(ways, [&](const Formula& way) { return needsExpiry(system, way); }) > 0)
      facts.emplace(step.name + " without a leak", disjunction(ways));
  }
}

// A value may leak in several ways, and the run's later checks may rule out those that this one does not.
Formula isLeftToLaterChecks(const TransitionSystem& system, const Transition& check,
                            std::span<const Transition> later) {
  std::vector<Formula> expiries;
  for (const Transition& step : later) {
    if (!step.passingCheck || step.passingCheck == check.passingCheck || !forestallsAStep(system, step)) continue;
    const Formula& expiry = step.passingCheck->parts.front();
    if (std::ranges::count(check.signature, expiry.terms.front().label()) > 0) expiries.push_back(expiry);
  }
  return disjunction(expiries);
}

}  // namespace

std::vector<Premise> shownByCheck(const TransitionSystem& system, const Transition& transition) {
  if (!transition.exposure || !forestallsAStep(system, transition)) return {};
  const std::span<const Transition> steps = stepsOf(system, transition.role);
  const auto check = std::ranges::find(steps, transition.name, &Transition::name);
  std::map<std::string, Formula> facts;
  for (const Transition& earlier : std::span(steps.begin(), check)) addStronger(system, earlier, facts);
  const Formula excuse =
      disjunction({*transition.exposure, isLeftToLaterChecks(system, transition, {check + 1, steps.end()})});
  std::vector<Premise> guesses;
  guesses.reserve(facts.size());
  for (const auto& [name, fact] : facts) guesses.push_back({transition.name + " " + name, disjunction({excuse, fact})});
  return guesses;
}

}  // namespace pedigree
