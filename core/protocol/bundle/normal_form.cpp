#include "core/protocol/bundle/normal_form.h"

#include <algorithm>

namespace pedigree {
namespace {

using Kind = Formula::Kind;

constexpr std::size_t mostNodes = 5000;

Formula joined(bool isConjunction, const std::vector<Formula>& parts) {
  return isConjunction ? conjunction(parts) : disjunction(parts);
}

Formula withParts(Formula formula, const std::function<Formula(const Formula&)>& change) {
  for (Formula& part : formula.parts) part = change(part);
  return formula;
}

class Normaliser {
 public:
  Normaliser(const Formula& formula, const std::vector<Variable>& context) : taken_(freeNames(formula)) {
    for (const Variable& variable : context) declare(variable);
  }

  Variable fresh(const Variable& wanted) { return declare({unusedName(wanted.name, taken_), wanted.sort}); }

  Formula normal(const Formula& formula, const Term& now) {
    if (++nodes_ > mostNodes) throw FormulaTooLarge();
    const auto part = [&](std::size_t i) { return normal(formula.parts[i], now); };
    switch (formula.kind) {
      case Kind::Atom:
        return dependsOnStage(relationOf(formula).value_or(Relation::Honest)) ? at(formula, now) : formula;
      case Kind::Equal:
        return equation(formula);
      case Kind::Not:
        return negated(part(0));
      case Kind::Implies:
        return disjunction({negated(part(0)), part(1)});
      case Kind::Iff:
        return conjunction({disjunction({negated(part(0)), part(1)}), disjunction({negated(part(1)), part(0)})});
      case Kind::Forall:
      case Kind::Exists:
        return quantified(formula, now);
      case Kind::At:
        return normal(formula.parts[0], formula.terms[0]);
      case Kind::Henceforth:
        return henceforth(formula.parts[0], now);
      case Kind::Knows:
        return at({.kind = Kind::Knows, .terms = formula.terms, .parts = {part(0)}}, now);
      default:
        return joined(formula.kind == Kind::And,
                      withParts(formula, [&](const Formula& one) { return normal(one, now); }).parts);
    }
  }

 private:
  Variable declare(const Variable& variable) {
    taken_.insert(variable.name);
    if (variable.sort == Sort::Stage) stages_.insert(variable.name);
    return variable;
  }

  [[nodiscard]] Formula equation(const Formula& formula) const {
    const Term& one = formula.terms[0];
    const Term& other = formula.terms[1];
    if (!one.is(Term::Kind::Name) || !stages_.contains(one.label())) return formula;
    return conjunction({atom(Relation::NotAfter, {one, other}), atom(Relation::NotAfter, {other, one})});
  }

  Formula quantified(const Formula& formula, const Term& now) {
    Formula result{.kind = formula.kind};
    Substitution renaming;
    for (const Variable& variable : formula.variables) {
      result.variables.push_back(fresh(variable));
      renaming.emplace(variable.name, Term::name(result.variables.back().name));
    }
    result.parts = {normal(substitute(formula.parts[0], renaming), now)};
    return result;
  }

  Formula henceforth(const Formula& body, const Term& now) {
    const Variable later = fresh({"later", Sort::Stage});
    const Term stage = Term::name(later.name);
    return forall({later}, disjunction({atom(Relation::Before, {stage, now}), normal(body, stage)}));
  }

  std::set<std::string> taken_;
  std::set<std::string> stages_;
  std::size_t nodes_ = 0;
};

Formula forEach(const Term& list, bool isConjunction, const std::function<Formula(const Term&)>& claim) {
  std::vector<Formula> claims;
  for (const Term& item : items(list)) claims.push_back(claim(item));
  return joined(isConjunction, claims);
}

Formula told(const Formula& premise) {
  if (premise.kind == Kind::Knows) return told(premise.parts[0]);
  const bool keepsSign =
      premise.kind == Kind::And || premise.kind == Kind::Or || premise.kind == Kind::Exists || premise.kind == Kind::At;
  return keepsSign ? withParts(premise, told) : premise;
}

}  // namespace

Formula normalForm(const Formula& formula, const std::vector<Variable>& context) {
  Normaliser normaliser(formula, context);
  const Variable now = normaliser.fresh({"now", Sort::Stage});
  Formula normal = normaliser.normal(formula, Term::name(now.name));
  return freeNames(normal).contains(now.name) ? forall({now}, normal) : normal;
}

Formula negated(const Formula& normal) {
  const std::optional<Relation> relation = relationOf(normal);
  if (relation == Relation::Before) return atom(Relation::NotAfter, {normal.terms[1], normal.terms[0]});
  if (relation == Relation::NotAfter) return atom(Relation::Before, {normal.terms[1], normal.terms[0]});
  switch (normal.kind) {
    case Kind::Not:
      return normal.parts[0];
    case Kind::And:
    case Kind::Or:
      return joined(normal.kind == Kind::Or, withParts(normal, negated).parts);
    case Kind::Forall:
      return exists(normal.variables, negated(normal.parts[0]));
    case Kind::Exists:
      return forall(normal.variables, negated(normal.parts[0]));
    default:
      return negation(normal);
  }
}

std::optional<Literal> literalIn(const Formula& normal) {
  const bool isDated = normal.kind == Kind::At;
  const Formula& bare = isDated ? normal.parts[0] : normal;
  const std::optional<Relation> relation = relationOf(bare);
  if (!relation) return std::nullopt;
  return Literal{*relation, bare.terms, isDated ? normal.terms[0].label() : ""};
}

bool isKnowledge(const Formula& normal) {
  return normal.kind == Kind::At && normal.parts[0].kind == Kind::Knows;
}

Formula speltOut(const Formula& formula) {
  const std::optional<Relation> relation = relationOf(formula);
  const std::vector<Term>& terms = formula.terms;
  if (relation == Relation::Honest)
    return forEach(terms[0], true, [](const Term& one) { return atom(Relation::Honest, {one}); });
  if (relation == Relation::Among)
    return forEach(terms[1], false, [&](const Term& one) { return equal(terms[0], one); });
  if (relation != Relation::Secret) return withParts(formula, speltOut);
  const auto holding = [&](const Term& agent) { return atom(Relation::Possesses, {agent, terms[0]}); };
  const Term anyone = Term::name(unusedName("anyone", freeNames(formula)));
  const Formula isMember = speltOut(atom(Relation::Among, {anyone, terms[1]}));
  return conjunction({forEach(terms[1], true, holding),
                      forall({{anyone.label(), Sort::Agent}}, implication(holding(anyone), isMember))});
}

Formula asTold(const Formula& formula) {
  if (formula.kind == Kind::Implies) return implication(told(formula.parts[0]), asTold(formula.parts[1]));
  return formula.kind == Kind::Forall || formula.kind == Kind::And ? withParts(formula, asTold) : formula;
}

Formula withoutKnowledge(const Formula& formula) {
  return formula.kind == Kind::Knows ? withoutKnowledge(formula.parts[0]) : withParts(formula, withoutKnowledge);
}

std::vector<Formula> denialsOfPremises(const Formula& formula) {
  std::vector<Formula> denials;
  if (formula.kind == Kind::And) {
    for (const Formula& part : formula.parts) std::ranges::move(denialsOfPremises(part), std::back_inserter(denials));
  } else if (formula.kind == Kind::Forall) {
    for (const Formula& inner : denialsOfPremises(formula.parts[0]))
      denials.push_back(forall(formula.variables, inner));
  } else if (formula.kind == Kind::Implies && formula.parts[1] != disjunction({})) {
    // A conclusion of `false` says on purpose that the premises are never met.
    std::vector<Formula> inner = denialsOfPremises(formula.parts[1]);
    if (inner.empty()) inner.push_back(disjunction({}));
    for (const Formula& rest : inner) denials.push_back(implication(formula.parts[0], rest));
  }
  return denials;
}

}  // namespace pedigree
