#include "prover/invariant/conditions.h"

#include <algorithm>

#include "prover/invariant/clock.h"

namespace pedigree {
namespace {

Substitution namesOf(const CompiledProtocol& compiled, const NamedRun& run) {
  Substitution names;
  for (const std::string& name : compiled.after(run.role, run.steps).signature)
    names.emplace(name, Term::name(name + run.suffix));
  return names;
}

class Translator {
 public:
  Translator(const CompiledProtocol& compiled, const std::vector<NamedRun>& scope, Use use)
      : compiled_(compiled), scope_(scope), use_(use) {}

  [[nodiscard]] Formula translate(const Condition& condition) const {
    if (condition.kind == Condition::Kind::SomeRun) return someRun(condition);
    if (!condition.operands.empty()) return comparison(condition).value_or(fallback());
    std::vector<Formula> parts;
    parts.reserve(condition.parts.size());
    for (const Condition& part : condition.parts) parts.push_back(translate(part));
    return condition.kind == Condition::Kind::All ? conjunction(parts) : disjunction(parts);
  }

 private:
  [[nodiscard]] Formula fallback() const { return use_ == Use::Premise ? conjunction({}) : disjunction({}); }

  [[nodiscard]] Formula someRun(const Condition& condition) const {
    if (condition.steps > compiled_.protocol().roles[condition.role].steps.size()) return disjunction({});
    std::vector<NamedRun> wider = scope_;
    wider.push_back(runAfter(scope_.back(), condition.role, condition.steps));
    std::vector<Variable> variables;
    for (const auto& [name, renamed] : namesOf(compiled_, wider.back())) variables.push_back({renamed.label()});
    return exists(variables, conjunction({historyOf(compiled_, wider.back()),
                                          formulaOf(compiled_, condition.parts.front(), wider, use_)}));
  }

  [[nodiscard]] std::optional<Formula> comparison(const Condition& condition) const {
    std::vector<Term> terms;
    for (const Condition::Operand& operand : condition.operands) {
      const std::optional<Term> term = condition.kind == Condition::Kind::Within ? timeAt(operand) : valueOf(operand);
      if (!term) return std::nullopt;
      terms.push_back(*term);
    }
    if (condition.kind == Condition::Kind::Within) return isWithin(terms.front(), condition.lifetime, terms.back());
    if (condition.kind == Condition::Kind::Equal) return equal(terms.front(), terms.back());
    if (condition.kind == Condition::Kind::Dishonest) return atom("dishonest", terms);
    if (condition.kind == Condition::Kind::Known && use_ != Use::ConclusionAboutThePast) return atom("pub", terms);
    return std::nullopt;
  }

  // Nothing if the run's history predicate lacks one of its values.
  [[nodiscard]] std::optional<Term> valueOf(const Condition::Operand& operand) const {
    const NamedRun& run = scope_.at(operand.run);
    const Term term = compiled_.termOf(run.role, operand.term);
    const Substitution names = namesOf(compiled_, run);
    const auto isKnown = [&](const std::string& name) {
      return names.contains(name) || compiled_.system().constants.contains(name);
    };
    return std::ranges::all_of(namesIn(term), isKnown) ? std::optional(substitute(term, names)) : std::nullopt;
  }

  [[nodiscard]] std::optional<Term> timeAt(const Condition::Operand& operand) const {
    const NamedRun& run = scope_.at(operand.run);
    const std::optional<std::string> variable =
        runVariableOf(compiled_.protocol(), compiled_.protocol().roles[run.role]);
    if (!variable || operand.step >= run.steps) return std::nullopt;
    return timeOf(Term::name(*variable + run.suffix), operand.step);
  }

  const CompiledProtocol& compiled_;
  const std::vector<NamedRun>& scope_;
  Use use_;
};

}  // namespace

// No name in a file holds a '#'.
NamedRun runAfter(const NamedRun& last, std::size_t role, std::size_t steps) {
  return {role, steps, last.suffix + "#'"};
}

Formula saidOf(const CompiledProtocol& compiled, const NamedRun& run, const Formula& formula) {
  return substitute(formula, namesOf(compiled, run));
}

Formula historyOf(const CompiledProtocol& compiled, const NamedRun& run) {
  return saidOf(compiled, run, historyOf(compiled.after(run.role, run.steps)));
}

// Each nonce, like the variable for the run, has another value in each run.
Formula areDifferent(const CompiledProtocol& compiled, const NamedRun& one, const NamedRun& other) {
  if (one.role != other.role) return conjunction({});
  const Transition& transition = compiled.after(one.role, std::min(one.steps, other.steps));
  std::vector<Formula> facts;
  for (const std::vector<std::string>* names : {&transition.runNonces, &transition.nonces}) {
    for (const std::string& name : *names)
      facts.push_back(negation(equal(Term::name(name + one.suffix), Term::name(name + other.suffix))));
  }
  return conjunction(facts);
}

Formula formulaOf(const CompiledProtocol& compiled, const Condition& condition, const std::vector<NamedRun>& scope,
                  Use use) {
  return Translator(compiled, scope, use).translate(condition);
}

}  // namespace pedigree
