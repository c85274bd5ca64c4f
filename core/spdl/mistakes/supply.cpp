#include "core/spdl/mistakes/supply.h"

#include <algorithm>

#include "core/spdl/language/spelling.h"

namespace pedigree::spdl {
namespace {

bool hasKind(const Term& term, const Role& role, Symbol::Kind kind) {
  const Symbol* symbol = term.is(Term::Kind::Name) ? findSymbol(role, term.label()) : nullptr;
  return symbol != nullptr && symbol->kind == kind;
}

// A fresh value in `term` that the steps before `index` have neither sent nor put into a variable.
const Term* unsentValue(const Term& term, const Role& role, std::size_t index) {
  for (const Term& part : term.parts()) {
    if (const Term* value = unsentValue(part, role, index)) return value;
  }
  if (!hasKind(term, role, Symbol::Kind::Fresh)) return nullptr;
  for (std::size_t i = 0; i < index; ++i) {
    const Step& step = role.steps[i];
    if ((step.kind == Step::Kind::Send || step.kind == Step::Kind::Match) && contains(step.term, term)) return nullptr;
  }
  return &term;
}

}  // namespace

Supply::Supply(const Model& model) : signature_(model.signature) {
  for (const Term& term : signature_.compromised) addParts(term, attacker_);
  for (const Protocol& protocol : model.protocols) {
    for (const Role& role : protocol.roles) {
      for (const Step& step : role.steps) {
        if (step.kind == Step::Kind::Send || step.kind == Step::Kind::Match) addParts(step.term, role);
      }
    }
  }
}

// A variable passes on only what somebody else has made, and an agent's key is not given away by being used.
void Supply::addParts(const Term& term, const Role& role) {
  if (term.is(Term::Kind::Name) && findSymbol(role, term.label()) != nullptr) return;
  if (!term.is(Term::Kind::Pair)) parts_.push_back({term, role});
  if (term.parts().empty()) return;
  addParts(term.left(), role);
  const bool isUsedKey = term.is(Term::Kind::Encryption) && isLongTermKey(term.right());
  if (term.parts().size() > 1 && !isUsedKey) addParts(term.right(), role);
}

bool Supply::isSupplied(const Term& term, const Role& role) const {
  return std::ranges::any_of(parts_, [&](const View& part) {
    return part.term.kind() == term.kind() && !findClash(part, {term, role}, signature_, Casting::Any);
  });
}

bool Supply::isObtainable(const Term& term, const Role& role) const {
  bool isMade = std::ranges::all_of(term.parts(), [&](const Term& part) { return isObtainable(part, role); });
  if (isLongTermKey(term)) {
    isMade = !std::ranges::all_of(term.parts(),
                                  [&](const Term& owner) { return hasKind(owner, role, Symbol::Kind::Agent); });
  } else if (term.is(Term::Kind::Name) && findSymbol(role, term.label()) == nullptr) {
    isMade = !findConstant(signature_, term.label())->isSecret;
  }
  return isMade || isSupplied(term, role);
}

std::optional<std::string> Supply::obstacle(const Role& role, std::size_t index) const {
  const Step& step = role.steps[index];
  if (step.kind == Step::Kind::Match) {
    const auto clash = findClash({step.term, role}, {step.pattern, role}, signature_, Casting::Any);
    if (clash) return spell(*clash->first) + " never matches " + spell(*clash->second);
  }
  if (step.kind == Step::Kind::Mismatch && step.term == step.pattern)
    return spell(step.term) + " always matches itself";
  if (step.kind != Step::Kind::Receive) return std::nullopt;
  if (const Term* value = unsentValue(step.term, role, index)) {
    return "it waits for a message with " + spell(*value) + ", which is fresh in this role and has not been sent; " +
           "a value that comes from another role is declared 'var'";
  }
  for (const Term& part : items(step.term)) {
    if (!isObtainable(part, role)) return "no role sends " + spell(part) + ", and the attacker cannot make it";
  }
  return std::nullopt;
}

void Supply::warnIfStarved(const Role& role, Diagnostics& diagnostics) const {
  for (std::size_t i = 0; i < role.steps.size(); ++i) {
    if (const std::optional<std::string> cause = obstacle(role, i)) {
      diagnostics.push_back(warningAt(role.steps[i].place, role.name + " can never finish: " + *cause));
      return;
    }
  }
}

}  // namespace pedigree::spdl
