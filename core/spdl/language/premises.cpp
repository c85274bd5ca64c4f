#include "core/spdl/language/premises.h"

#include <algorithm>
#include <array>
#include <utility>

namespace pedigree::spdl {
namespace {

using Pairs = std::vector<std::pair<std::string, std::string>>;

// Scyther looks for the inverse of f(x) only among the key functions, and a run's own values are not the names that
// the clause speaks of. Such a pair never applies.
bool isIdle(const Expression& key, Scope& scope) {
  return key.kind == Expression::Kind::Call || scope.dependsOnRun(scope.resolve(key));
}

void addInverses(const Clause& clause, Scope& scope, Pairs& pairs, Diagnostics& diagnostics) {
  const Term one = scope.resolve(*clause.terms[0]);
  const Term other = scope.resolve(*clause.terms[1]);
  if (scope.constantNamed(one) == nullptr || scope.constantNamed(other) == nullptr) {
    const bool hasNoEffect = isIdle(*clause.terms[0], scope) && isIdle(*clause.terms[1], scope);
    diagnostics.push_back(hasNoEffect ? warningAt(clause.place, "this has no effect: only constants can be inverses")
                                      : errorAt(clause.place, "only two constants can be declared inverses"));
    return;
  }
  for (const auto& [first, second] : pairs) {
    if (std::minmax(first, second) == std::minmax(one.label(), other.label())) return;
    for (const std::string& key : {one.label(), other.label()}) {
      if (key != first && key != second) continue;
      diagnostics.push_back(errorAt(clause.place, quote(key) + " already has an inverse, and a key can have only one"));
      return;
    }
  }
  pairs.emplace_back(one.label(), other.label());
}

void addCompromised(const Expression& expression, Scope& scope, Signature& signature, Diagnostics& diagnostics) {
  Term term = scope.resolve(expression);
  if (scope.dependsOnRun(term)) {
    diagnostics.push_back(errorAt(expression.word.place, "only constants, and terms made of them, can be compromised"));
  } else {
    signature.compromised.push_back(std::move(term));
  }
}

void addUntrusted(const Expression& expression, Scope& scope, Diagnostics& diagnostics) {
  const std::size_t before = diagnostics.size();
  Constant* agent = scope.constantNamed(scope.resolve(expression));
  if (agent != nullptr && (std::ranges::count(agent->types, agentType) > 0 || isStandardAgent(agent->name))) {
    agent->isDishonest = true;
  } else if (diagnostics.size() == before) {
    diagnostics.push_back(errorAt(expression.word.place, "only a constant of type Agent can be untrusted"));
  }
}

}  // namespace

void addPremise(const Clause& clause, Scope& scope, Signature& signature, Diagnostics& diagnostics) {
  if (clause.kind == Clause::Kind::InverseKeys) {
    addInverses(clause, scope, signature.inverseKeys, diagnostics);
  } else if (clause.kind == Clause::Kind::InverseKeyFunctions) {
    addInverses(clause, scope, signature.inverseKeyFunctions, diagnostics);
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
