#include "core/spdl/language/premises.h"

#include <algorithm>
#include <array>
#include <utility>

namespace pedigree::spdl {
namespace {

// Scyther looks for the inverse of f(x) only among the key functions, and a run's own values are not the names that
// the clause speaks of. Such a pair never applies.
bool isIdle(const Expression& key, Scope& scope) {
  return key.kind == Expression::Kind::Call || scope.dependsOnRun(scope.resolve(key));
}

void addInverses(const Clause& clause, Scope& scope, Signature& signature, Diagnostics& diagnostics) {
  Pairs& pairs = clause.kind == Clause::Kind::InverseKeys ? signature.inverseKeys : signature.inverseKeyFunctions;
  const Term one = scope.resolve(*clause.terms[0]);
  const Term other = scope.resolve(*clause.terms[1]);
  if (scope.constantNamed(one) == nullptr || scope.constantNamed(other) == nullptr) {
    const bool hasNoEffect = isIdle(*clause.terms[0], scope) && isIdle(*clause.terms[1], scope);
    if (!hasNoEffect) addCaveat(signature, "inverses that are not two constants");
    diagnostics.push_back(warningAt(
        clause.place, hasNoEffect
                          ? "this has no effect: only constants can be inverses"
                          : "only two constants can be inverses here, so this is passed over and nothing is proved"));
    return;
  }
  const std::string* ofOne = counterpart(pairs, one.label());
  const std::string* ofOther = counterpart(pairs, other.label());
  const bool changesOne = ofOne != nullptr && *ofOne != other.label();
  const bool changesOther = ofOther != nullptr && *ofOther != one.label();
  if (!changesOne && !changesOther) {
    if (ofOne == nullptr) pairs.emplace_back(one.label(), other.label());
    return;
  }
  const auto [key, opener] = changesOne ? std::pair(one.label(), other.label()) : std::pair(other.label(), one.label());
  diagnostics.push_back(
      warningAt(clause.place, quote(key) + " already has the inverse " + quote(changesOne ? *ofOne : *ofOther) +
                                  "; the last one counts, so only " + quote(opener) + " opens what it closes"));
  pairs.emplace(pairs.begin(), one.label(), other.label());
}

void addCompromised(const Expression& expression, Scope& scope, Signature& signature, Diagnostics& diagnostics) {
  Term term = scope.resolve(expression);
  if (!scope.dependsOnRun(term)) {
    signature.compromised.push_back(std::move(term));
    return;
  }
  addCaveat(signature, "a compromised term that depends on the run");
  diagnostics.push_back(
      warningAt(expression.word.place,
                "only terms made of constants can be compromised here, so this is passed over and nothing is proved; "
                "to reveal a value of a run, send it"));
}

void addUntrusted(const Expression& expression, Scope& scope, Diagnostics& diagnostics) {
  const std::size_t before = diagnostics.size();
  Constant* agent = scope.constantNamed(scope.resolve(expression));
  if (agent != nullptr && (std::ranges::count(agent->types, agentType) > 0 || isStandardAgent(agent->name))) {
    agent->isDishonest = true;
  } else if (diagnostics.size() == before) {
    diagnostics.push_back(
        warningAt(expression.word.place, "this has no effect: only a constant of type Agent can be untrusted"));
  }
}

}  // namespace

void addPremise(const Clause& clause, Scope& scope, Signature& signature, Diagnostics& diagnostics) {
  if (clause.kind == Clause::Kind::InverseKeys || clause.kind == Clause::Kind::InverseKeyFunctions) {
    addInverses(clause, scope, signature, diagnostics);
  } else if (clause.kind == Clause::Kind::Compromised) {
    for (const Expression* term : clause.terms) addCompromised(*term, scope, signature, diagnostics);
  } else {
    for (const Expression* term : clause.terms) addUntrusted(*term, scope, diagnostics);
  }
}

bool isStandardAgent(std::string_view name) {
  constexpr std::array<std::string_view, 7> names{"Alice", "Bob", "Charlie", "Dave", "Eve", "Pete", "Simon"};
  return std::ranges::binary_search(names, name);
}

void recogniseStandardAgents(Signature& signature) {
  for (Constant& constant : signature.constants) {
    if (!isStandardAgent(constant.name)) continue;
    if (std::ranges::count(constant.types, agentType) == 0) constant.types.emplace_back(agentType);
    constant.isSecret = false;
    constant.isDishonest = constant.isDishonest || constant.name == "Eve";
  }
}

}  // namespace pedigree::spdl
