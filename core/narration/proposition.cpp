#include "core/narration/proposition.h"

#include <algorithm>

#include "core/logic/relation.h"
#include "core/theory/sorts.h"

namespace pedigree {
namespace {

std::vector<Declaration> functionsOf(const DesiredRun& run) {
  std::vector<Declaration> functions;
  functions.reserve(run.functions.size());
  for (const std::string& name : run.functions) functions.push_back({name, {Sort::Term}, Sort::Term});
  return functions;
}

std::vector<Variable> otherNamesOf(const Protocol& protocol, const DesiredRun& run) {
  std::vector<Variable> names;
  for (const Constant& constant : protocol.signature.constants)
    names.push_back({constant.name, constant.types.empty() ? Sort::Term : Sort::Agent});
  for (const auto& [name, value] : run.abbreviations) names.push_back({name, Sort::Term});
  return names;
}

std::optional<std::string> faultIn(const Formula& formula, bool hasAttacker) {
  const auto isOfActions = [](const Formula& part) {
    return !part.patterns.empty() || std::ranges::count(part.variables, Sort::Action, &Variable::sort) > 0;
  };
  if (anyPart(formula, isOfActions))
    return "a goal speaks of stages; actions and patterns are for lemmas and conjectures";
  const auto isAttackersDeed = [](const Formula& part) {
    const std::optional<Relation> relation = relationOf(part);
    return (part.kind == Formula::Kind::Knows || (relation && isEvent(*relation))) &&
           part.terms.front() == Term::name(attackerName);
  };
  if (hasAttacker && anyPart(formula, isAttackersDeed))
    return "the attacker is the network and has no steps of its own; a goal can say only what it possesses";
  if (std::ranges::any_of(termsIn(formula), isOversized))
    return "with its abbreviations written out, a term is too large";
  return std::nullopt;
}

// A `let` is about the drawing's names, so a quantifier would seem to bind a name in it and would not.
std::optional<std::string> captureIn(const Formula& formula, const Substitution& abbreviations) {
  const std::set<std::string> used = formula.variables.empty() ? std::set<std::string>{} : freeNames(formula);
  for (const Variable& variable : formula.variables) {
    for (const auto& [name, value] : abbreviations) {
      if (!used.contains(name) || !contains(value, Term::name(variable.name))) continue;
      return "the quantifier does not bind the " + variable.name + " in '" + name +
             "'; write that term out, or give the variable another name";
    }
  }
  for (const Formula& part : formula.parts) {
    if (const auto fault = captureIn(part, abbreviations)) return fault;
  }
  return std::nullopt;
}

std::vector<Formula> castingOf(const Protocol& protocol, const std::set<std::string>& named) {
  std::vector<Formula> facts;
  for (const std::string& role : protocol.roleNames) {
    if (named.contains(role)) facts.push_back(atom(Relation::Honest, {Term::name(role)}));
  }
  const auto isFixed = [&](const std::string& role) {
    return named.contains(role) || findConstant(protocol.signature, role) != nullptr;
  };
  for (const std::vector<std::string>& group : protocol.distinct) {
    for (std::size_t i = 0; i < group.size(); ++i) {
      for (std::size_t j = i + 1; j < group.size(); ++j) {
        if (isFixed(group[i]) && isFixed(group[j]))
          facts.push_back(negation(equal(Term::name(group[i]), Term::name(group[j]))));
      }
    }
  }
  return facts;
}

}  // namespace

std::vector<Variable> variablesOf(const Protocol& protocol, const DesiredRun& run) {
  std::vector<Variable> variables;
  for (const std::string& role : run.roles) {
    if (findConstant(protocol.signature, role) == nullptr) variables.push_back({role, Sort::Agent});
  }
  for (const DesiredRun::Value& value : run.values)
    variables.push_back({value.name, value.isTime ? Sort::Term : value.isKey ? Sort::Key : Sort::Nonce});
  return variables;
}

std::optional<Goal> compileProposition(const Assertion& stated, const Margin& margin, const Protocol& protocol,
                                       const DesiredRun& run, Diagnostics& diagnostics) {
  std::vector<Variable> variables = variablesOf(protocol, run);
  std::vector<Variable> names = otherNamesOf(protocol, run);
  names.insert(names.end(), variables.begin(), variables.end());
  const bool hasAttacker = std::ranges::count(names, attackerName, &Variable::name) == 0;
  if (hasAttacker) names.push_back(variables.emplace_back(Variable{attackerName, Sort::Agent}));

  const std::size_t errors = diagnostics.size();
  checkSorts(stated.formula, functionsOf(run), names, margin, diagnostics);
  const Formula body = substitute(stated.formula, run.abbreviations);
  if (const auto fault = faultIn(body, hasAttacker)) diagnostics.push_back(errorAt(margin.place, *fault));
  if (const auto fault = captureIn(stated.formula, run.abbreviations))
    diagnostics.push_back(errorAt(margin.place, *fault));
  if (diagnostics.size() > errors) return std::nullopt;

  const std::set<std::string> named = freeNames(body);
  std::erase_if(variables, [&](const Variable& variable) { return !named.contains(variable.name); });
  std::vector<Formula> given = castingOf(protocol, named);
  if (hasAttacker && named.contains(attackerName))
    given.push_back(negation(atom(Relation::Honest, {Term::name(attackerName)})));
  return Goal{.name = stated.name,
              .statement = toString(stated.formula),
              .property = Proposition{forall(variables, implication(conjunction(given), body))},
              .place = margin.place};
}

}  // namespace pedigree
