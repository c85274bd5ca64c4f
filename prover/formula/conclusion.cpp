#include "prover/formula/conclusion.h"

#include <algorithm>
#include <map>

namespace pedigree::search {
namespace {

using Kind = Conclusion::Kind;

int rankOf(const Conclusion& conclusion) {
  if (conclusion.kind == Kind::Atom && isEvent(conclusion.relation)) return 0;
  if (conclusion.kind == Kind::Equal) return 1;
  if (conclusion.kind == Kind::Any || conclusion.kind == Kind::All) return 2;
  return conclusion.relation == Relation::Possesses ? 3 : 4;
}

class Compiler {
 public:
  Compiler(Model& model, const Stages& stages) : model_(model), stages_(stages) {}

  Conclusions compile(const Clause& clause) {
    for (const Formula& formula : clause.conclusions) {
      const Conclusion conclusion = compile(formula);
      if (conclusion.kind == Kind::Equal && formula.kind == Formula::Kind::Equal)
        result_.equations.emplace_back(conclusion.terms[0], conclusion.terms[1]);
      result_.any.parts.push_back(conclusion);
    }
    result_.attacker = {model_.declare({"any attacker", Sort::Agent}, Node::Kind::Variable), formulaRun};
    return std::move(result_);
  }

 private:
  Conclusion compile(const Formula& formula) {
    if (const std::optional<Literal> literal = literalIn(formula)) return compile(*literal);
    switch (formula.kind) {
      case Formula::Kind::And:
      case Formula::Kind::Or:
        return joined(formula);
      case Formula::Kind::Exists:
        return compile(opened(formula));
      case Formula::Kind::Equal:
        return {.kind = Kind::Equal, .terms = compile(formula.terms)};
      case Formula::Kind::Not:
        return denial(formula.parts[0]);
      default:
        return {};
    }
  }

  Conclusion denial(const Formula& denied) {
    if (denied.kind == Formula::Kind::Equal) return {.kind = Kind::Differ, .terms = compile(denied.terms)};
    if (relationOf(denied) == Relation::Honest) return {.kind = Kind::Dishonest, .terms = compile(denied.terms)};
    return {};
  }

  Conclusion joined(const Formula& formula) {
    Conclusion result{.kind = formula.kind == Formula::Kind::And ? Kind::All : Kind::Any};
    for (const Formula& part : formula.parts) {
      const Conclusion inner = compile(part);
      if (inner.kind == result.kind) {
        result.parts.insert(result.parts.end(), inner.parts.begin(), inner.parts.end());
      } else {
        result.parts.push_back(inner);
      }
    }
    std::ranges::stable_sort(result.parts, {}, rankOf);
    return result;
  }

  // No name in the notation has a space.
  Formula opened(const Formula& formula) {
    Substitution renaming;
    for (const Variable& variable : formula.variables) {
      const std::string name = variable.name + " " + std::to_string(++bound_);
      renaming.emplace(variable.name, Term::name(name));
      if (variable.sort != Sort::Stage) model_.declare({name, variable.sort}, Node::Kind::Wildcard);
    }
    return substitute(formula.parts[0], renaming);
  }

  Conclusion compile(const Literal& literal) {
    Conclusion result{.kind = Kind::Atom, .relation = literal.relation};
    if (literal.relation == Relation::Before || literal.relation == Relation::NotAfter) {
      result.stages = {stageNamed(literal.terms[0].label()), stageNamed(literal.terms[1].label())};
      return result;
    }
    result.terms = compile(literal.terms);
    if (!literal.stage.empty()) result.stages = {stageNamed(literal.stage)};
    return result;
  }

  std::vector<Ref> compile(const std::vector<Term>& terms) {
    std::vector<Ref> compiled;
    compiled.reserve(terms.size());
    for (const Term& term : terms) compiled.push_back({model_.compile(model_.formulaRole(), term), formulaRun});
    return compiled;
  }

  Index stageNamed(const std::string& name) {
    const auto [entry, isNew] = numbers_.try_emplace(name, result_.stages.size());
    if (isNew) result_.stages.push_back({.stage = stages_.numberOf(name)});
    return entry->second;
  }

  Model& model_;
  const Stages& stages_;
  Conclusions result_;
  std::map<std::string, Index> numbers_;
  std::size_t bound_ = 0;
};

std::string obstacleIn(const Formula& formula) {
  if (isKnowledge(formula)) return "'knows' stands inside an 'exists'";
  if (formula.kind == Formula::Kind::Forall) return "a 'forall', 'henceforth' or 'is secret' stands inside an 'exists'";
  if (formula.kind == Formula::Kind::Not && formula.parts[0].kind == Formula::Kind::At)
    return "an 'exists' asks that something does not happen";
  for (const Formula& part : formula.parts) {
    if (std::string obstacle = obstacleIn(part); !obstacle.empty()) return obstacle;
  }
  return "";
}

}  // namespace

Conclusions compileConclusions(Model& model, const Clause& clause, const Stages& stages) {
  return Compiler(model, stages).compile(clause);
}

std::string beyondSearch(const Clause& clause) {
  for (const Formula& conclusion : clause.conclusions) {
    if (std::string obstacle = isKnowledge(conclusion) ? "" : obstacleIn(conclusion); !obstacle.empty())
      return obstacle;
  }
  return "";
}

}  // namespace pedigree::search
