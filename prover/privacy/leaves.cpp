#include "prover/privacy/leaves.h"

#include <algorithm>

#include "core/term/own_secret.h"

namespace pedigree::privacy {
namespace {

// A term in the words of a role.
struct Shape {
  const Signature* signature;
  const Role* role;
  Term term;

  [[nodiscard]] Shape with(const Term& other) const { return {signature, role, other}; }
  [[nodiscard]] const Symbol* symbol() const {
    return term.is(Term::Kind::Name) ? findSymbol(*role, term.label()) : nullptr;
  }
  [[nodiscard]] bool isOpen() const { return symbol() != nullptr && isOpaque(*symbol()); }
  [[nodiscard]] std::vector<std::string> types() const {
    if (symbol() != nullptr) return symbol()->types;
    const Constant* constant = findConstant(*signature, term.label());
    return constant != nullptr ? constant->types : std::vector<std::string>{};
  }
};

Shape shapeOf(const Ideal& ideal, std::size_t role, const Term& term) {
  return {&ideal.protocol.signature, &ideal.protocol.roles[role], term};
}

bool mayEqual(const Shape& one, const Shape& other) {
  if (one.isOpen() || other.isOpen()) return true;
  if (one.term.kind() != other.term.kind()) return false;
  if (one.term.is(Term::Kind::Name)) {
    if (one.symbol() == nullptr && other.symbol() == nullptr) return one.term == other.term;
    const std::vector<std::string> types = one.types();
    return std::ranges::find_first_of(types, other.types()) != types.end();
  }
  if (one.term.is(Term::Kind::Power) || one.term.is(Term::Kind::SharedKey)) return true;  // Their parts commute.
  return one.term.label() == other.term.label() &&
         std::ranges::equal(one.term.parts(), other.term.parts(), [&](const Term& ours, const Term& theirs) {
           return mayEqual(one.with(ours), other.with(theirs));
         });
}

// A generator with one exponent.
bool isHalf(const Shape& shape) {
  return shape.term.is(Term::Kind::Power) && shape.term.left().is(Term::Kind::Name) &&
         shape.with(shape.term.left()).symbol() == nullptr;
}

// One of the probes shows that a hidden power has more than one exponent.
bool canBe(const Ideal& ideal, const Shape& shape, const Term& value) {
  return !shape.isOpen() && !isHalf(shape) && mayEqual(shape, shapeOf(ideal, ideal.anchor.role, value));
}

bool exposesHidden(const Ideal& ideal, const Shape& shape) {
  if (canBe(ideal, shape, ideal.hidden)) return true;
  return !isCapsule(shape.term) && std::ranges::any_of(shape.term.parts(), [&](const Term& part) {
    return exposesHidden(ideal, shape.with(part));
  });
}

std::size_t placesOf(const Term& name, const Term& term) {
  std::size_t places = term == name ? 1 : 0;
  for (const Term& part : term.parts()) places += placesOf(name, part);
  return places;
}

// What a role takes unread and never touches again is compared with nothing.
bool isUsed(const Shape& variable) {
  std::size_t places = 0;
  for (const Step& step : variable.role->steps) places += placesOf(variable.term, Term::pair(step.term, step.pattern));
  return places > 1;
}

// Whether an opaque variable of the pattern can stand where the message exposes the hidden value.
bool swallowsHidden(const Ideal& ideal, const Shape& pattern, const Shape& message) {
  if (pattern.isOpen()) return isUsed(pattern) && exposesHidden(ideal, message);
  if (pattern.term.kind() != message.term.kind()) return false;
  for (std::size_t i = 0; i < pattern.term.parts().size(); ++i) {
    if (swallowsHidden(ideal, pattern.with(pattern.term.parts()[i]), message.with(message.term.parts()[i])))
      return true;
  }
  return false;
}

// A cache compares its entries as wholes.
Term comparedAt(const Step& step) {
  if (step.kind == Step::Kind::Once) return Term::application("cache entry", step.term);
  if (step.kind == Step::Kind::Match) return step.pattern;
  return isCommunication(step) ? step.term : Term();
}

std::vector<Capsule> capsulesIn(const Ideal& ideal, bool alsoExpected) {
  std::vector<Capsule> capsules;
  for (std::size_t role = 0; role < ideal.protocol.roles.size(); ++role) {
    const std::vector<Step>& steps = ideal.protocol.roles[role].steps;
    std::set<Term> met;
    for (std::size_t i = 0; i < steps.size(); ++i) {
      if (!alsoExpected && steps[i].kind != Step::Kind::Send && steps[i].kind != Step::Kind::Once) continue;
      for (const Term& part : subterms(comparedAt(steps[i]))) {
        if (isCapsule(part) && met.insert(part).second) capsules.push_back({role, i + 1, part});
      }
    }
  }
  return capsules;
}

// The probes replace leaves one for one, which fails if a leaf holds another or the parts around it commute.
bool hasTangledLeaf(const Ideal& ideal, const Capsule& capsule) {
  const Role& role = ideal.protocol.roles[capsule.role];
  const auto isOneLeaf = [&](const Term& part) { return part != capsule.term && isLeaf(ideal, role, part); };
  if (isLeaf(ideal, role, capsule.term)) return std::ranges::any_of(subterms(capsule.term), isOneLeaf);
  return capsule.term.is(Term::Kind::Power) && std::ranges::any_of(capsule.term.parts(), [&](const Term& part) {
           return exposesHidden(ideal, shapeOf(ideal, capsule.role, part));
         });
}

}  // namespace

bool isPersonalKey(const Term& term) {
  return isOwnSecret(term.is(Term::Kind::Power) && term.left().is(Term::Kind::Name) ? term.right() : term);
}

bool isCapsule(const Term& term) {
  if (isPersonalKey(term)) return false;
  return term.is(Term::Kind::Encryption) || term.is(Term::Kind::Application) || term.is(Term::Kind::Power);
}

bool isLeaf(const Ideal& ideal, const Role& role, const Term& term) {
  const Shape shape{&ideal.protocol.signature, &role, term};
  return canBe(ideal, shape, ideal.hidden) || canBe(ideal, shape, ideal.guess);
}

std::vector<Capsule> capsulesMadeIn(const Ideal& ideal) {
  return capsulesIn(ideal, false);
}

bool mayMeet(const Protocol& protocol, const Capsule& one, const Capsule& other) {
  return mayEqual({&protocol.signature, &protocol.roles[one.role], one.term},
                  {&protocol.signature, &protocol.roles[other.role], other.term});
}

std::string gapInLeaves(const Ideal& ideal) {
  const std::vector<Capsule> made = capsulesMadeIn(ideal);
  for (const Capsule& capsule : capsulesIn(ideal, true)) {
    const std::string& role = ideal.protocol.roles[capsule.role].name;
    // The attacker can raise the value that it is given, and the probes compare only what equals the hidden one.
    if (ideal.hidden.is(Term::Kind::Power) && capsule.term.is(Term::Kind::Power) &&
        !isHalf(shapeOf(ideal, capsule.role, capsule.term)))
      return role + "'s " + toString(capsule.term) + " may meet " + ideal.subject + " if either is raised further";
    if (hasTangledLeaf(ideal, capsule))
      return role + " may use " + ideal.subject + (ideal.alternative ? "'s name or secrets" : "") +
             " in a power, or in a term like it";
    for (const Capsule& other : made) {
      if (mayMeet(ideal.protocol, capsule, other) &&
          swallowsHidden(ideal, shapeOf(ideal, capsule.role, capsule.term), shapeOf(ideal, other.role, other.term)))
        return role + " may take " + ideal.subject + " for a part that it cannot read";
    }
  }
  return "";
}

}  // namespace pedigree::privacy
