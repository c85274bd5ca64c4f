#include "prover/invariant/leaks.h"

#include "core/logic/import.h"
#include "core/term/channel.h"

namespace pedigree {
namespace {

// It holds whenever the attacker can open what the key closes.
Formula opens(const TransitionSystem& system, const Term& key) {
  if (!system.hasAgents) return atom("dk", {key});
  const std::optional<Term>& opener = system.openers.at(key);
  const bool isAlwaysOpen = !opener || opener->is(Term::Kind::PublicKey) || isUnprotectedEnd(*opener);
  return isAlwaysOpen ? conjunction({}) : atom("pub", {*opener});
}

void breakUp(const TransitionSystem& system, Leak leak, Leaks& leaks) {
  const Term term = leak.term;
  const Term plain = withoutAnnotations(term);
  const auto goOnWith = [&](const Term& part) {
    leak.term = part;
    breakUp(system, leak, leaks);
  };
  if (term.is(Term::Kind::Text) || leak.transition->known.contains(plain)) return;
  if (const std::optional<std::string> label = annotationOf(term)) {
    leaks.annotations.push_back(leak);
    leak = {leak.transition, term, system.labels.at(*label), *label, {}};
    goOnWith(term.left());
  } else if (term.is(Term::Kind::Pair)) {
    goOnWith(term.left());
    goOnWith(term.right());
  } else {
    leak.term = plain;
    const bool isPrime = canBePrime(system, plain) && !leak.transition->forwarded.contains(plain);
    (isPrime ? leaks.primes : leaks.values).push_back(leak);
    if (!isPrime || !term.is(Term::Kind::Encryption)) return;
    const Formula isOpened = opens(system, plain.right());
    if (isOpened != conjunction({})) {
      leak.condition = conjunction({leak.condition, isOpened});
      leak.wording += " /\\ " + toString(isOpened);
      leak.opened.push_back(isOpened.terms.front());
    }
    goOnWith(term.left());
  }
}

}  // namespace

bool isUnprotectedEnd(const Term& key) {
  return key.is(Term::Kind::Application) && isOpenEnd(key.label());
}

bool canBePrime(const TransitionSystem& system, const Term& term) {
  if (term.is(Term::Kind::Name)) return system.secretConstants.contains(term.label());
  if (term.is(Term::Kind::Application)) return system.hashes.contains(term.label());
  return !term.is(Term::Kind::Pair) && !term.is(Term::Kind::Text);
}

Formula isPrime(const TransitionSystem& system, const Leaks& leaks, const Term& form, const Checkpoint& checkpoint) {
  std::vector<Formula> cases;
  for (const Leak& prime : leaks.primes) {
    if (form.is(Term::Kind::Name) != prime.term.is(Term::Kind::Name) ||
        (form.is(Term::Kind::Name) && form != prime.term))
      continue;
    if (clash(form, prime.term, system.hashes)) continue;
    checkpoint.pass();
    Context other{{{form, prime.term}}, prime.condition, freeNames(prime.condition), prime.transition->atoms};
    other.variables.merge(namesIn(prime.term));
    std::erase_if(other.variables, [&](const std::string& name) { return system.constants.contains(name); });
    cases.push_back(imported(other, system.hashes));
  }
  return disjunction(cases);
}

Leaks leaksOf(const TransitionSystem& system, const Checkpoint& checkpoint) {
  Leaks leaks;
  for (const Transition& transition : system.transitions) {
    checkpoint.pass();
    breakUp(system, {&transition, transition.output, historyOf(transition), transition.name, {}}, leaks);
  }
  return leaks;
}

}  // namespace pedigree
