#include "prover/invariant/clock.h"

#include <algorithm>

namespace pedigree {
namespace {

Formula notAfter(const Term& first, const Term& second) {
  return atom("notAfter", {first, second});
}

// A role that checks its own timestamp is timing what other runs do in the meantime.
bool timesOtherRuns(const Role& role) {
  return std::ranges::any_of(role.steps, [&](const Step& check) {
    return check.kind == Step::Kind::Timely && std::ranges::any_of(role.steps, [&](const Step& stamp) {
             return stamp.kind == Step::Kind::Stamp && stamp.term == check.term;
           });
  });
}

bool isTimedByOthers(const Protocol& protocol, const Role& role) {
  return role.disclosure == Role::Disclosure::None && std::ranges::any_of(protocol.roles, timesOtherRuns);
}

}  // namespace

// No name in a file holds a '#'.
std::optional<std::string> runVariableOf(const Protocol& protocol, const Role& role) {
  const auto needsRun = [](const Step& step) {
    return step.kind == Step::Kind::Stamp || step.kind == Step::Kind::Timely || step.kind == Step::Kind::Once;
  };
  if (std::ranges::none_of(role.steps, needsRun) && !isTimedByOthers(protocol, role)) return std::nullopt;
  return "run#" + role.name;
}

Term timeOf(const Term& run, std::size_t step) {
  return Term::application("timeOf", Term::pair(run, Term::text("step " + std::to_string(step + 1))));
}

Formula isWithin(const Term& first, const std::string& lifetime, const Term& second) {
  return atom("isWithin", {first, Term::text(lifetime), second});
}

Formula hasExpired(const Term& time, const std::string& lifetime) {
  return atom("hasExpired", {time, Term::text(lifetime)});
}

bool isExpiry(const Formula& formula) {
  return formula.predicate == "hasExpired";
}

Formula lastingFactsOf(const Protocol& protocol, const Role& role, std::size_t index, const Term& term,
                       const Term& agent) {
  const Step& step = role.steps[index];
  // The clock never goes back, so what has expired stays so.
  std::vector<Formula> facts;
  if (step.kind == Step::Kind::Expired) facts.push_back(hasExpired(term, step.lifetime));
  const std::optional<std::string> variable = runVariableOf(protocol, role);
  if (!variable) return conjunction(facts);
  const Term run = Term::name(*variable);
  if (step.kind == Step::Kind::Stamp) facts.push_back(equal(term, timeOf(run, index)));
  // An agent takes one such step at most for each term, so the two determine the run.
  if (step.kind == Step::Kind::Once)
    facts.push_back(equal(Term::application("acceptor", Term::pair(agent, term)), run));
  // A run's earlier steps have no later times, so a timestamp that is young now was young at each of them.
  for (std::size_t earlier = 0; earlier <= index; ++earlier) {
    if (step.kind == Step::Kind::Timely) facts.push_back(isWithin(term, step.lifetime, timeOf(run, earlier)));
    if (role.steps[earlier].kind == Step::Kind::Stamp && earlier < index)
      facts.push_back(notAfter(timeOf(run, earlier), timeOf(run, index)));
  }
  return conjunction(facts);
}

// No run has a fresh value before its maker has used it, unless the value can be read out of that run. One that can is
// a nonce of the run's start, and of no step.
Formula orderByValues(const Protocol& protocol, const Role& role, std::size_t index, const Transition& transition) {
  const std::optional<std::string> variable = runVariableOf(protocol, role);
  if (!variable || !isTimedByOthers(protocol, role)) return conjunction({});
  const Term run = Term::name(*variable);
  const auto firstUse = [](const std::string& value) { return Term::application("firstUse", Term::name(value)); };
  std::vector<Formula> facts;
  for (const std::string& nonce : transition.nonces) facts.push_back(equal(firstUse(nonce), timeOf(run, index)));
  for (const Symbol& symbol : role.symbols) {
    const bool isReceived =
        symbol.kind == Symbol::Kind::Variable && transition.atoms.contains(symbol.name) && !isTime(symbol);
    if (isReceived && role.steps[index].kind == Step::Kind::Send)
      facts.push_back(notAfter(firstUse(symbol.name), timeOf(run, index)));
  }
  return conjunction(facts);
}

}  // namespace pedigree
