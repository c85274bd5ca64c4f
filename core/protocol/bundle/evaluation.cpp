#include "core/protocol/bundle/evaluation.h"

#include <algorithm>

#include "core/algebra/match.h"
#include "core/protocol/bundle/normal_form.h"
#include "core/protocol/bundle/parts.h"
#include "core/text/wording.h"

namespace pedigree {
namespace {

using Kind = Formula::Kind;
using Value = Evaluation::Value;

constexpr std::size_t mostSteps = 2'000'000;
constexpr std::size_t deepestStages = 5;

Value valueOf(bool isTrue) {
  return isTrue ? Value::True : Value::False;
}

Value opposite(Value value) {
  return value == Value::Open ? value : valueOf(value == Value::False);
}

Term stageTerm(std::size_t number) {
  return Term::text(std::to_string(number));
}

std::size_t countOf(Sort sort, const Formula& formula) {
  auto count = static_cast<std::size_t>(std::ranges::count(formula.variables, sort, &Variable::sort));
  for (const Formula& part : formula.parts) count += countOf(sort, part);
  return count;
}

// Agents who take no part are all alike, so a formula cannot tell more of them apart than it has variables.
std::vector<std::vector<Term>> addBystanders(std::size_t count, const Signature& signature, std::vector<Atom>& atoms) {
  std::set<std::string> taken;
  for (const Atom& atom : atoms) taken.insert(atom.name);
  for (const Constant& constant : signature.constants) taken.insert(constant.name);
  std::vector<std::vector<Term>> kinds;
  for (const Atom::Origin origin : {Atom::Origin::DishonestAgent, Atom::Origin::HonestAgent}) {
    kinds.emplace_back();
    for (std::size_t i = 0; i < count; ++i) {
      const std::string name = unusedName(origin == Atom::Origin::HonestAgent ? "Oscar" : "Eve", taken);
      atoms.push_back({*taken.insert(name).first, origin, {agentType}});
      kinds.back().push_back(Term::name(name));
    }
  }
  return kinds;
}

class Evaluator {
 public:
  Evaluator(const Bundle& bundle, std::vector<std::vector<Term>> bystanders)
      : bundle_(bundle), bystanders_(std::move(bystanders)) {
    for (const auto& [name, atom] : bundle.atoms()) terms_.insert(name);
    for (const std::vector<Term>& kind : bystanders_) {
      for (const Term& agent : kind) terms_.erase(agent);
    }
    for (std::size_t number = 1; number <= bundle.lastStage(); ++number) {
      for (const Term& term : subterms(bundle.stage(number)->message)) terms_.insert({term, openerOf(term)});
    }
  }

  Evaluation evaluate(const Formula& normal) {
    const Value value = opposite(solve({negated(normal)}, {}));
    return {value, value == Value::False ? instance_ : decltype(instance_){}};
  }

 private:
  struct Scope {
    std::map<std::string, Sort> open;  // variables that have no value yet
    Substitution values;
    std::vector<std::string> order;
    std::size_t latest = 0;  // of the stages among the values
  };

  [[nodiscard]] static std::optional<std::string> openNameIn(const std::set<std::string>& names, const Scope& scope) {
    const auto found = std::ranges::find_if(names, [&](const std::string& name) { return scope.open.contains(name); });
    return found == names.end() ? std::nullopt : std::optional(*found);
  }

  // Whether some values of the open variables make all the formulas true.
  Value solve(std::vector<Formula> pending, Scope scope) {
    if (++steps_ > mostSteps) return Value::Open;
    Value best = Value::True;
    std::vector<Formula> waiting;
    while (!pending.empty()) {
      const Formula next = std::move(pending.back());
      pending.pop_back();
      if (next.kind == Kind::And || next.kind == Kind::Exists) {
        for (const Variable& variable : next.variables) scope.open.emplace(variable.name, variable.sort);
        for (const Variable& variable : next.variables) scope.order.push_back(variable.name);
        pending.insert(pending.end(), next.parts.begin(), next.parts.end());
      } else if (next.kind == Kind::Or || openNameIn(freeNames(next), scope)) {
        waiting.push_back(next);
      } else if ((best = std::min(best, truthOf(next, scope))) == Value::False) {
        return best;
      }
    }
    if (!waiting.empty()) return std::min(best, branch(waiting, scope));
    instance_.clear();
    for (const std::string& name : scope.order) {
      if (scope.values.contains(name)) instance_.emplace_back(name, scope.values.at(name));
    }
    return best;
  }

  Value branch(std::vector<Formula> waiting, const Scope& scope) {
    for (const Formula& formula : waiting) {
      if (const auto scopes = solutionsOf(formula, scope)) return anyOf(*scopes, waiting);
    }
    const auto choice = std::ranges::find(waiting, Kind::Or, &Formula::kind);
    if (choice == waiting.end()) return enumerate(waiting, scope);
    Value best = Value::False;
    for (const Formula& part : std::vector(choice->parts)) {
      *choice = part;
      if ((best = std::max(best, solve(waiting, scope))) == Value::True) break;
    }
    return best;
  }

  Value anyOf(const std::vector<Scope>& scopes, const std::vector<Formula>& waiting) {
    Value best = Value::False;
    for (const Scope& scope : scopes) {
      if ((best = std::max(best, solve(waiting, scope))) == Value::True) break;
    }
    return best;
  }

  // All the ways to give the atom's variables values that may make it true, if they are finitely many.
  [[nodiscard]] std::optional<std::vector<Scope>> solutionsOf(const Formula& formula, const Scope& scope) const {
    const std::optional<Literal> literal = literalIn(formula);
    if (literal && isEvent(literal->relation)) return eventsFitting(*literal, scope);
    const auto isClosed = [&](std::size_t i) { return !openNameIn(namesIn(formula.terms[i]), scope); };
    const auto value = [&](std::size_t i) { return substitute(formula.terms[i], scope.values); };
    const std::optional<Relation> relation = relationOf(formula);
    if (formula.kind == Kind::Equal && isClosed(0)) return fitting(formula.terms[1], {value(0)}, scope);
    if (formula.kind == Kind::Equal && isClosed(1)) return fitting(formula.terms[0], {value(1)}, scope);
    if (relation == Relation::Among && isClosed(1)) return fitting(formula.terms[0], items(value(1)), scope);
    if (relation == Relation::Part && isClosed(1)) return fitting(formula.terms[0], partsOf(value(1)), scope);
    if (relation != Relation::Owners || !isClosed(0)) return std::nullopt;
    const std::optional<Term> owners = ownersOf(value(0));
    return owners ? fitting(formula.terms[1], {*owners}, scope) : std::vector<Scope>{};
  }

  [[nodiscard]] std::optional<std::vector<Scope>> eventsFitting(const Literal& literal, const Scope& scope) const {
    const Term pattern = tuple({Term::name(literal.stage), literal.terms[0], literal.terms[1]});
    if (!openNameIn(namesIn(pattern), scope)) return std::nullopt;
    std::vector<Term> events;
    for (std::size_t number = 1; number <= bundle_.lastStage(); ++number) {
      const Term& agent = bundle_.stage(number)->agent;
      for (const Term& term : terms_) {
        if (literal.relation == Relation::Releases ? isPart(term, bundle_.stage(number)->message)
                                                   : bundle_.holds(literal.relation, {agent, term}, number))
          events.push_back(tuple({stageTerm(number), agent, term}));
      }
    }
    return fitting(pattern, events, scope);
  }

  [[nodiscard]] std::vector<Scope> fitting(const Term& pattern, const std::vector<Term>& values,
                                           const Scope& scope) const {
    std::vector<Scope> scopes;
    const auto isOpen = [&](const std::string& name) { return scope.open.contains(name); };
    Substitution given = scope.values;
    std::erase_if(given, [&](const auto& one) { return isOpen(one.first); });
    for (const Term& value : values) {
      for (const Substitution& way : match(pattern, value, given, isOpen)) {
        Scope next = scope;
        if (std::ranges::all_of(
                way, [&](const auto& one) { return !isOpen(one.first) || assign(one.first, one.second, next); }))
          scopes.push_back(std::move(next));
      }
    }
    return scopes;
  }

  bool assign(const std::string& name, const Term& value, Scope& scope) const {
    const Sort sort = scope.open.at(name);
    if (sort == Sort::Agent && !bundle_.isAgent(value)) return false;
    if (sort == Sort::Nonce || sort == Sort::Key) {
      const auto atom = bundle_.atoms().find(value);
      if (atom == bundle_.atoms().end()) return false;
      if (std::ranges::count(atom->second.types, sort == Sort::Key ? keyType : nonceType) == 0) return false;
    }
    if (sort == Sort::Stage) scope.latest = std::max<std::size_t>(scope.latest, std::stoul(value.label()));
    scope.open.erase(name);
    scope.values.insert_or_assign(name, value);
    return true;
  }

  Value enumerate(const std::vector<Formula>& waiting, const Scope& scope) {
    const Formula rest = conjunction(waiting);
    const std::string name = openNameIn(freeNames(rest), scope).value_or("");
    const Sort sort = scope.open.at(name);
    // Idle stages are alike, and n quantifiers cannot count further than 2^n among them.
    const std::size_t depth =
        countOf(Sort::Stage, rest) + static_cast<std::size_t>(std::ranges::count_if(scope.open, [&](const auto& one) {
          return one.second == Sort::Stage && one.first != name;
        }));
    std::vector<Term> values;
    if (sort == Sort::Stage) {
      const std::size_t end = std::max(scope.latest, bundle_.lastStage()) + (1U << std::min(depth, deepestStages));
      for (std::size_t number = 0; number <= end; ++number) values.push_back(stageTerm(number));
    } else {
      values = candidates(scope);
    }
    const bool areAll = sort == Sort::Agent || (sort == Sort::Stage && depth <= deepestStages);
    return std::max(anyOf(fitting(Term::name(name), values, scope), waiting), areAll ? Value::False : Value::Open);
  }

  // What the bundle has, the bystanders that are in use, and one more of each kind.
  [[nodiscard]] std::vector<Term> candidates(const Scope& scope) const {
    std::vector<Term> values(terms_.begin(), terms_.end());
    for (const std::vector<Term>& kind : bystanders_) {
      for (const Term& agent : kind) {
        values.push_back(agent);
        if (std::ranges::none_of(scope.values, [&](const auto& one) { return contains(one.second, agent); })) break;
      }
    }
    return values;
  }

  Value truthOf(const Formula& formula, const Scope& scope) {
    if (formula.kind == Kind::Not) return opposite(truthOf(formula.parts[0], scope));
    if (formula.kind == Kind::Forall) return opposite(solve({negated(formula)}, scope));
    if (isKnowledge(formula)) return std::min(Value::Open, solve({formula.parts[0].parts[0]}, scope));
    const std::optional<Literal> literal = literalIn(formula);
    std::vector<Term> terms = literal ? literal->terms : formula.terms;
    for (Term& term : terms) term = substitute(term, scope.values);
    if (!literal) return formula.kind == Kind::Equal ? valueOf(terms[0] == terms[1]) : Value::Open;
    const Relation relation = literal->relation;
    const auto number = [](const Term& stage) { return std::stoul(stage.label()); };
    if (dependsOnStage(relation))
      return valueOf(bundle_.holds(relation, terms, number(scope.values.at(literal->stage))));
    if (relation == Relation::Before) return valueOf(number(terms[0]) < number(terms[1]));
    if (relation == Relation::NotAfter) return valueOf(number(terms[0]) <= number(terms[1]));
    if (relation != Relation::Honest) return valueOf(holdsOfTerms(relation, terms));
    return valueOf(std::ranges::all_of(items(terms[0]), std::bind_front(&Bundle::isHonest, &bundle_)));
  }

  const Bundle& bundle_;
  std::vector<std::vector<Term>> bystanders_;
  std::set<Term> terms_;
  std::vector<std::pair<std::string, Term>> instance_;
  std::size_t steps_ = 0;
};

}  // namespace

Evaluation evaluate(const Formula& closed, const Signature& signature, std::vector<Atom> atoms,
                    std::vector<Stage> stages) {
  const Formula normal = normalForm(closed);
  auto bystanders = addBystanders(countOf(Sort::Agent, normal), signature, atoms);
  const Bundle bundle(signature, atoms, std::move(stages));
  return Evaluator(bundle, std::move(bystanders)).evaluate(normal);
}

Evaluation evaluate(const Proposition& goal, const Protocol& protocol, const Trace& trace) {
  try {
    return evaluate(speltOut(asTold(goal.formula)), protocol.signature, trace.atoms, stagesOf(protocol, trace));
  } catch (const FormulaTooLarge&) {
    return {};
  }
}

std::string instanceInWords(const Evaluation& evaluation) {
  std::vector<std::string> equations;
  for (const auto& [name, value] : evaluation.instance) {
    const bool isStage =
        value.is(Term::Kind::Text) && value.label().find_first_not_of("0123456789") == std::string::npos;
    equations.push_back(name + " = " + (isStage ? value.label() : toString(value)));
  }
  return listInWords(equations);
}

}  // namespace pedigree
