#include "prover/privacy/probes.h"

#include <algorithm>
#include <memory>
#include <span>

#include "core/protocol/usage.h"
#include "prover/privacy/leaves.h"

namespace pedigree::privacy {
namespace {

// Rewrites terms of run 1 with a spare variable for each leaf, and says how the spares relate to the leaves.
class Flip {
 public:
  Flip(const Ideal& ideal, Role& role) : ideal_(ideal), role_(role) {}

  // The leaves that the term exposes.
  Term exposed(const Term& term) {
    if (isLeaf(ideal_, role_, term)) return spareFor(term);
    return isCapsule(term) ? term : inParts(term, [&](const Term& part) { return exposed(part); });
  }

  // All leaves, but for the first place of each variable that is not yet `bound`: it takes what it finds there.
  Term everywhere(const Term& pattern, std::set<std::string>& bound) {
    const Symbol* symbol = pattern.is(Term::Kind::Name) ? findSymbol(role_, pattern.label()) : nullptr;
    if (symbol != nullptr && symbol->kind == Symbol::Kind::Variable && bound.insert(symbol->name).second)
      return pattern;
    if (isLeaf(ideal_, role_, pattern)) return spareFor(pattern);
    return inParts(pattern, [&](const Term& part) { return everywhere(part, bound); });
  }

  [[nodiscard]] bool isEmpty() const { return spares_.empty(); }

  // Each spare is its leaf once the guess is right, and one is not as things are. With `fromHidden`, that leaf is the
  // hidden value.
  [[nodiscard]] Condition collides(bool fromHidden) const {
    std::vector<Condition> differences;
    std::vector<Condition> parts{{}};
    for (std::size_t i = 0; i < spares_.size(); ++i) {
      differences.push_back(differs(i, true));
      if (!fromHidden) differences.push_back(differs(i, false));
      parts.push_back(Condition::any({stays(i), turns(i, true), turns(i, false)}));
    }
    parts.front() = Condition::any(differences);
    return Condition::all(parts);
  }

 private:
  Term spareFor(const Term& leaf) {
    role_.symbols.push_back({.name = "spare " + std::to_string(spares_.size())});
    return spares_.emplace_back(leaf, Term::name(role_.symbols.back().name)).second;
  }

  Term inParts(const Term& term, const std::function<Term(const Term&)>& change) {
    const std::size_t first = spares_.size();
    Term changed = mapParts(term, change);
    if (term.is(Term::Kind::SharedKey) && spares_.size() == first + 2)
      coOwners_.insert({{first, first + 1}, {first + 1, first}});
    return changed;
  }

  [[nodiscard]] Condition stays(std::size_t index) const {
    return Condition::equal({1, spares_[index].first}, {1, spares_[index].second});
  }

  [[nodiscard]] Condition turns(std::size_t index, bool toGuess) const {
    const auto& [leaf, spare] = spares_[index];
    return Condition::all({Condition::equal({1, toGuess ? leaf : spare}, {0, ideal_.hidden}),
                           Condition::equal({1, toGuess ? spare : leaf}, {0, ideal_.guess})});
  }

  // A shared key whose owners change places is the same key.
  [[nodiscard]] Condition differs(std::size_t index, bool toGuess) const {
    const auto other = coOwners_.find(index);
    if (other == coOwners_.end()) return turns(index, toGuess);
    return Condition::all(
        {turns(index, toGuess), Condition::any({stays(other->second), turns(other->second, toGuess)})});
  }

  const Ideal& ideal_;
  Role& role_;
  std::vector<std::pair<Term, Term>> spares_;    // each leaf, with its spare
  std::map<std::size_t, std::size_t> coOwners_;  // indices into them
};

Probe exposureProbe(const Ideal& ideal) {
  Probe probe{.protocol = ideal.protocol, .worry = "the attacker may learn " + ideal.subject};
  const Term& hidden = ideal.hidden;
  std::vector<Condition> ways{Condition::known({0, hidden})};
  if (ideal.alternative) {
    const Term other = Term::name("spare");
    probe.protocol.roles[ideal.anchor.role].symbols.push_back({.name = other.label()});
    for (const Term& key : {Term::publicKey(hidden), Term::privateKey(hidden), Term::sharedKey(hidden, other),
                            Term::directedKey(hidden, other), Term::directedKey(other, hidden)})
      ways.push_back(Condition::known({0, key}));
  }
  probe.state = Condition::any(ways);
  return probe;
}

std::set<Term> personalKeysIn(const Ideal& ideal) {
  std::set<Term> keys;
  for (const Term& term : termsUsedBy(ideal.protocol, {})) {
    for (const Term& part : subterms(term)) {
      if (isPersonalKey(part) && contains(part, ideal.hidden)) keys.insert(part);
    }
  }
  return keys;
}

// The attacker can tell whose key it has only once an ordinary run has shown the same one.
Probe personalKeyProbe(const Ideal& ideal, const Term& key) {
  const auto of = [&](const Term& owner) { return replace(key, ideal.hidden, owner); };
  return {.protocol = ideal.protocol,
          .state = Condition::known({0, key}),
          .visible = Condition::all({Condition::known({0, key}), Condition::known({0, of(ideal.guess)})}),
          .worry = "the attacker may learn " + toString(of(Term::name(ideal.subject)))};
}

// A random value is no power of the generator, and so does not commute like one.
Probe halfProbe(const Ideal& ideal) {
  std::vector<Condition> ways;
  for (const Constant& constant : ideal.protocol.signature.constants)
    ways.push_back(Condition::equal({0, ideal.hidden.left()}, {0, Term::name(constant.name)}));
  return {.protocol = ideal.protocol,
          .state = Condition::any(ways),
          .worry = ideal.subject + " may be a power with one exponent"};
}

std::optional<Probe> twinProbe(const Ideal& ideal, const Capsule& capsule, const std::vector<Capsule>& made) {
  Probe probe{.protocol = ideal.protocol};
  Role& role = probe.protocol.roles[capsule.role];
  Flip flip(ideal, role);
  const Term twin = mapParts(capsule.term, [&](const Term& part) { return flip.exposed(part); });
  if (flip.isEmpty()) return std::nullopt;
  std::vector<Condition> sources{Condition::known({1, twin})};
  for (const Capsule& other : made) {
    if (mayMeet(probe.protocol, {capsule.role, capsule.steps, twin}, other))
      sources.push_back(Condition::someRun(other.role, other.steps, Condition::equal({1, twin}, {2, other.term})));
  }
  probe.state =
      Condition::someRun(capsule.role, capsule.steps, Condition::all({flip.collides(true), Condition::any(sources)}));
  probe.worry = role.name + "'s " + toString(capsule.term) + " may also be made with a guess of " + ideal.subject;
  return probe;
}

std::optional<Probe> keyProbe(const Ideal& ideal, const Capsule& capsule) {
  if (!capsule.term.is(Term::Kind::Encryption)) return std::nullopt;
  Probe probe{.protocol = ideal.protocol};
  Role& role = probe.protocol.roles[capsule.role];
  Flip flip(ideal, role);
  const Term key = flip.exposed(capsule.term.right());
  const Term opener = isSymmetric(capsule.term) ? key : inverseKey(ideal.protocol.signature, key);
  if (flip.isEmpty()) return std::nullopt;
  probe.state = Condition::someRun(
      capsule.role, capsule.steps,
      Condition::all({flip.collides(true), Condition::known({1, capsule.term}), Condition::known({1, opener})}));
  probe.worry = "a guess of " + ideal.subject + " may open " + role.name + "'s " + toString(capsule.term);
  return probe;
}

std::set<std::string> boundBefore(const Role& role, std::size_t index) {
  std::set<std::string> bound;
  for (std::size_t i = 0; i < index; ++i) {
    const Step& step = role.steps[i];
    if (step.kind == Step::Kind::Receive) bound.merge(namesIn(step.term));
    if (step.kind == Step::Kind::Match) bound.merge(namesIn(step.pattern));
  }
  return bound;
}

// One run takes a message that it would take only if the guess were right.
std::optional<Probe> patternProbe(const Ideal& ideal, std::size_t copied, std::size_t index) {
  Role role = ideal.protocol.roles[copied];
  const Step::Kind kind = role.steps[index].kind;
  const auto rest = std::span(role.steps).subspan(index);
  const auto answer = std::ranges::find(rest, Step::Kind::Send, &Step::kind);
  const bool hasEffect = answer != rest.end() || std::ranges::count(rest, Step::Kind::Once, &Step::kind) > 0;
  if ((kind != Step::Kind::Receive && kind != Step::Kind::Match) || !hasEffect) return std::nullopt;
  Flip flip(ideal, role);
  std::set<std::string> bound = boundBefore(role, index);
  Term& pattern = kind == Step::Kind::Match ? role.steps[index].pattern : role.steps[index].term;
  pattern = flip.everywhere(pattern, bound);
  if (flip.isEmpty()) return std::nullopt;
  const std::size_t added = ideal.protocol.roles.size();
  Probe probe{.protocol = ideal.protocol,
              .state = Condition::someRun(added, index + 1, flip.collides(false)),
              .copied = copied,
              .worry = "whether " + role.name + " accepts a message may depend on " + ideal.subject};
  if (answer != rest.end()) {
    const auto steps = index + static_cast<std::size_t>(answer - rest.begin()) + 1;
    probe.visible = Condition::someRun(added, steps, flip.collides(false));
  }
  role.isSingular = true;
  probe.protocol.roleNames.push_back(role.name);
  probe.protocol.roles.push_back(std::move(role));
  return probe;
}

}  // namespace

std::vector<ProbeMaker> probesOf(const Ideal& ideal) {
  std::vector<ProbeMaker> probes{[&] { return exposureProbe(ideal); }};
  for (const Term& key : ideal.alternative ? personalKeysIn(ideal) : std::set<Term>{})
    probes.emplace_back([&, key] { return personalKeyProbe(ideal, key); });
  if (ideal.hidden.is(Term::Kind::Power)) probes.emplace_back([&] { return halfProbe(ideal); });
  const auto made = std::make_shared<const std::vector<Capsule>>(capsulesMadeIn(ideal));
  for (const Capsule& capsule : *made) {
    probes.emplace_back([&, capsule] { return keyProbe(ideal, capsule); });
    probes.emplace_back([&, capsule, made] { return twinProbe(ideal, capsule, *made); });
  }
  // The anchor has taken all its messages before there is a guess.
  for (std::size_t role = 0; role < ideal.anchor.role; ++role) {
    for (std::size_t i = 0; i < ideal.protocol.roles[role].steps.size(); ++i)
      probes.emplace_back([&, role, i] { return patternProbe(ideal, role, i); });
  }
  return probes;
}

}  // namespace pedigree::privacy
