#include "prover/formula/clause.h"

#include <algorithm>
#include <utility>

namespace pedigree {
namespace {

using Kind = Formula::Kind;

constexpr std::size_t mostClauses = 256;

// Gives the body of an `exists` with new variables of the clause for those that it binds.
Formula witnessed(const Formula& formula, Clause& clause) {
  std::set<std::string> taken = freeNames(formula);
  for (const Variable& variable : clause.variables) taken.insert(variable.name);
  Substitution renaming;
  for (const Variable& variable : formula.variables) {
    clause.variables.push_back({*taken.insert(unusedName(variable.name, taken)).first, variable.sort});
    renaming.emplace(variable.name, Term::name(clause.variables.back().name));
  }
  return substitute(formula.parts[0], renaming);
}

void split(Clause clause, std::vector<Formula> pending, std::vector<Clause>& clauses) {
  while (!pending.empty()) {
    const Formula next = std::move(pending.back());
    pending.pop_back();
    if (next.kind == Kind::Or) {
      for (const Formula& part : next.parts) {
        pending.push_back(part);
        split(clause, pending, clauses);
        pending.pop_back();
      }
      return;
    }
    if (next.kind == Kind::And) {
      pending.insert(pending.end(), next.parts.rbegin(), next.parts.rend());
    } else if (next.kind == Kind::Exists) {
      pending.push_back(witnessed(next, clause));
    } else if (isKnowledge(next)) {
      // Whatever is known is true.
      clause.known.push_back(next);
      pending.push_back(next.parts[0].parts[0]);
    } else if (next.kind == Kind::Forall || (next.kind == Kind::Not && relationOf(next.parts[0]) != Relation::Honest)) {
      clause.conclusions.push_back(negated(next));
    } else {
      clause.premises.push_back(next);
    }
  }
  if (clauses.size() == mostClauses) throw FormulaTooLarge();
  clauses.push_back(std::move(clause));
}

bool isSameInAllExecutions(const Formula& formula) {
  return !anyPart(formula, [](const Formula& part) { return part.kind == Kind::At; });
}

}  // namespace

std::vector<Clause> assuming(const Clause& given, const Formula& formula) {
  std::vector<Clause> clauses;
  split(given, {normalForm(speltOut(formula), given.variables)}, clauses);
  return clauses;
}

std::vector<Clause> concluding(const Clause& given, const Formula& formula) {
  std::vector<Clause> clauses;
  split(given, {negated(normalForm(speltOut(formula), given.variables))}, clauses);
  return clauses;
}

bool isOrdered(const Clause& clause, const std::string& one, const std::string& other, bool strictly) {
  std::set<std::pair<std::string, bool>> reached{{one, false}};
  for (std::size_t before = 0; before != reached.size();) {
    before = reached.size();
    for (const Formula& premise : clause.premises) {
      const bool isStrict = relationOf(premise) == Relation::Before;
      if (!isStrict && relationOf(premise) != Relation::NotAfter) continue;
      for (const bool wasStrict : {false, true}) {
        if (reached.contains({premise.terms[0].label(), wasStrict}))
          reached.emplace(premise.terms[1].label(), wasStrict || isStrict);
      }
    }
  }
  return reached.contains({other, true}) || (!strictly && reached.contains({other, false}));
}

std::vector<Clause> observedBy(const Clause& clause, const Term& agent, const std::string& stage) {
  // An honest agent's strand up to a stage settles all that it did and possessed until then. The attacker has none.
  const bool hasStrand = std::ranges::count(clause.premises, atom(Relation::Honest, {agent})) > 0;
  const auto isObserved = [&](const Formula& formula) {
    const Formula& bare = formula.kind == Kind::Not ? formula.parts[0] : formula;
    return isSameInAllExecutions(formula) || (hasStrand && bare.kind == Kind::At && bare.parts[0].terms[0] == agent &&
                                              isOrdered(clause, bare.terms[0].label(), stage, false));
  };
  Clause observed{.variables = clause.variables};
  std::ranges::copy_if(clause.premises, std::back_inserter(observed.premises), isObserved);
  std::ranges::copy_if(clause.conclusions, std::back_inserter(observed.conclusions),
                       [&](const Formula& formula) { return isObserved(formula) && !isKnowledge(formula); });
  std::vector<Formula> known;
  std::ranges::copy_if(clause.known, std::back_inserter(known), isObserved);
  std::vector<Clause> clauses;
  split(observed, known, clauses);
  return clauses;
}

}  // namespace pedigree
