#include "core/logic/formula.h"

#include <algorithm>
#include <utility>

namespace pedigree {
namespace {

Formula flattened(Formula::Kind kind, const std::vector<Formula>& parts) {
  Formula result{.kind = kind};
  for (const Formula& part : parts) {
    if (part.kind == kind) {
      result.parts.insert(result.parts.end(), part.parts.begin(), part.parts.end());
    } else {
      result.parts.push_back(part);
    }
  }
  if (result.parts.size() == 1) return std::move(result.parts.front());
  return result;
}

// A list in braces would copy the parts, and all that is inside them.
template <typename... Parts>
std::vector<Formula> movedIn(Parts&... parts) {
  std::vector<Formula> list;
  list.reserve(sizeof...(parts));
  (list.push_back(std::move(parts)), ...);
  return list;
}

Formula withoutParts(const Formula& formula) {
  return {formula.kind, formula.predicate, formula.terms, {}, formula.variables, formula.patterns};
}

// Changes the terms of the top node alone.
void changeOwnTerms(Formula& formula, const std::function<Term(const Term&)>& change) {
  for (Term& term : formula.terms) term = change(term);
  for (std::vector<Term>& pattern : formula.patterns) {
    for (Term& term : pattern) term = change(term);
  }
}

// Makes `values` fit for the body of a quantifier, whose variables it renames where they would capture.
void enterScope(Formula& quantified, const std::set<std::string>& free, Substitution& values) {
  std::erase_if(values, [&](const auto& entry) { return !free.contains(entry.first); });
  std::set<std::string> incoming;
  for (const auto& [name, value] : values) incoming.merge(namesIn(value));
  std::set<std::string> taken = incoming;
  taken.insert(free.begin(), free.end());
  for (const Variable& variable : quantified.variables) taken.insert(variable.name);
  for (Variable& variable : quantified.variables) {
    if (!incoming.contains(variable.name)) continue;
    const std::string renamed = unusedName(variable.name, taken);
    taken.insert(renamed);
    values[variable.name] = Term::name(renamed);
    variable.name = renamed;
  }
}

}  // namespace

Formula atom(std::string predicate, std::vector<Term> terms) {
  return {.kind = Formula::Kind::Atom, .predicate = std::move(predicate), .terms = std::move(terms)};
}

Formula equal(Term one, Term other) {
  return {.kind = Formula::Kind::Equal, .terms = {std::move(one), std::move(other)}};
}
Formula negation(Formula formula) {
  return {.kind = Formula::Kind::Not, .parts = movedIn(formula)};
}
Formula conjunction(const std::vector<Formula>& parts) {
  return flattened(Formula::Kind::And, parts);
}
Formula disjunction(const std::vector<Formula>& parts) {
  return flattened(Formula::Kind::Or, parts);
}

Formula implication(Formula premise, Formula conclusion) {
  return {.kind = Formula::Kind::Implies, .parts = movedIn(premise, conclusion)};
}

Formula forall(std::vector<Variable> variables, Formula body, std::vector<std::vector<Term>> patterns) {
  if (variables.empty()) return body;
  return {.kind = Formula::Kind::Forall,
          .parts = movedIn(body),
          .variables = std::move(variables),
          .patterns = std::move(patterns)};
}

Formula exists(std::vector<Variable> variables, Formula body) {
  if (variables.empty()) return body;
  return {.kind = Formula::Kind::Exists, .parts = movedIn(body), .variables = std::move(variables)};
}

Formula at(Formula formula, Term stage) {
  return {.kind = Formula::Kind::At, .terms = {std::move(stage)}, .parts = {std::move(formula)}};
}

std::vector<Formula> conjuncts(const Formula& formula) {
  return formula.kind == Formula::Kind::And ? formula.parts : std::vector{formula};
}

bool anyPart(const Formula& formula, const std::function<bool(const Formula&)>& test) {
  return test(formula) || std::ranges::any_of(formula.parts, [&](const Formula& part) { return anyPart(part, test); });
}

std::set<std::string> freeNames(const Formula& formula) {
  std::set<std::string> names;
  for (const Term& term : formula.terms) names.merge(namesIn(term));
  for (const std::vector<Term>& pattern : formula.patterns) names.merge(namesIn(tuple(pattern)));
  for (const Formula& part : formula.parts) names.merge(freeNames(part));
  for (const Variable& variable : formula.variables) names.erase(variable.name);
  return names;
}

std::vector<Term> termsIn(const Formula& formula) {
  std::vector<Term> terms = formula.terms;
  for (const Formula& part : formula.parts) {
    const std::vector<Term> inner = termsIn(part);
    terms.insert(terms.end(), inner.begin(), inner.end());
  }
  return terms;
}

Formula mapTerms(const Formula& formula, const std::function<Term(const Term&)>& change) {
  Formula result = withoutParts(formula);
  changeOwnTerms(result, change);
  for (const Formula& part : formula.parts) result.parts.push_back(mapTerms(part, change));
  return result;
}

Formula substitute(const Formula& formula, const Substitution& values) {
  Formula result = withoutParts(formula);
  Substitution scoped;
  if (!formula.variables.empty()) enterScope(result, freeNames(formula), scoped = values);
  const Substitution& inner = formula.variables.empty() ? values : scoped;
  changeOwnTerms(result, [&](const Term& term) { return substitute(term, inner); });
  for (const Formula& part : formula.parts) result.parts.push_back(substitute(part, inner));
  return result;
}

std::string unusedName(const std::string& wanted, const std::set<std::string>& taken) {
  std::string name = wanted;
  const bool endsInDigit = !wanted.empty() && wanted.back() >= '0' && wanted.back() <= '9';
  for (int number = 2; taken.contains(name); ++number)
    name = wanted + (endsInDigit ? "_" : "") + std::to_string(number);
  return name;
}

}  // namespace pedigree
