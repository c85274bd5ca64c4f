#include "prover/formula/clause_search.h"

#include <algorithm>

#include "prover/formula/forcing.h"

namespace pedigree::search {
namespace {

Ref compile(Model& model, const Term& term) {
  return {model.compile(model.formulaRole(), term), formulaRun};
}

// Adds the clause's variables to the model.
std::vector<Premise> compilePremises(Model& model, const Clause& clause, const Stages& stages) {
  for (const Variable& variable : clause.variables) {
    if (variable.sort != Sort::Stage) model.declare(variable, Node::Kind::Variable);
  }
  std::vector<Premise> premises;
  for (const Formula& formula : clause.premises) {
    const std::optional<Literal> literal = literalIn(formula);
    if (!literal || literal->stage.empty()) continue;
    Premise premise{literal->relation, compile(model, literal->terms[0]), compile(model, literal->terms[1]),
                    stages.numberOf(literal->stage)};
    if (literal->relation == Relation::Releases) {
      for (const Term& key : items(literal->terms[2])) premise.keys.push_back(compile(model, key));
    }
    premises.push_back(std::move(premise));
  }
  return premises;
}

class ClauseClaim final : public Claim {
 public:
  ClauseClaim(Model& model, const Clause& clause, Reception reception)
      : sites_(model),
        stages_(clause),
        premises_(sites_, stages_, reception, compilePremises(model, clause, stages_)),
        conclusions_(compileConclusions(model, clause, stages_)) {
    agents_.emplace_back(conclusions_.attacker, Honesty::Dishonest);
    for (const Formula& premise : clause.premises) {
      if (premise.kind == Formula::Kind::Equal)
        equations_.emplace_back(compile(model, premise.terms[0]), compile(model, premise.terms[1]));
      if (relationOf(premise) == Relation::Honest)
        agents_.emplace_back(compile(model, premise.terms[0]), Honesty::Honest);
      if (premise.kind == Formula::Kind::Not)
        agents_.emplace_back(compile(model, premise.parts[0].terms[0]), Honesty::Dishonest);
    }
  }

  bool start(Pattern& pattern) override {
    Bindings& bindings = pattern.bindings();
    return stages_.start(pattern) &&
           std::ranges::all_of(agents_, [&](const auto& one) { return bindings.makeAgent(one.first, one.second); }) &&
           std::ranges::all_of(equations_, [&](const auto& one) { return bindings.unify(one.first, one.second); });
  }

  [[nodiscard]] bool hasOpenPremise() const override { return premises_.areOpen(); }
  void splitOnPremise(Pattern& pattern, const std::function<void()>& explore) override {
    premises_.split(pattern, explore);
  }

  bool holds(Pattern& pattern) override {
    Orderings forced;
    return Forcing(pattern, sites_, stages_, premises_, conclusions_, forced).holds();
  }

  std::vector<Ordering> wouldHoldWith(Pattern& pattern) override {
    Orderings possible{.mayAssume = true};
    if (!Forcing(pattern, sites_, stages_, premises_, conclusions_, possible).holds()) return {};
    return possible.assumed;
  }

 private:
  Sites sites_;
  Stages stages_;
  Premises premises_;
  Conclusions conclusions_;
  std::vector<std::pair<Ref, Honesty>> agents_;
  std::vector<std::pair<Ref, Ref>> equations_;
};

bool speaksOfReception(const Clause& clause) {
  return std::ranges::any_of(clause.premises, [](const Formula& premise) {
    const std::optional<Literal> literal = literalIn(premise);
    return literal && (literal->relation == Relation::Sees || literal->relation == Relation::Possesses);
  });
}

}  // namespace

ClauseSearch::ClauseSearch(const Protocol& protocol, std::optional<std::size_t> maxRuns, Limits& limits)
    : protocol_(protocol),
      maxRuns_(maxRuns),
      limits_(limits),
      hasHiddenParts_(Sites(Model(protocol, false)).hasHiddenParts()) {}

Finding ClauseSearch::find(const Clause& clause, const Goal& goal, Quarry quarry) {
  const Reception reception = quarry == Quarry::Proof && hasHiddenParts_ ? Reception::Traced : Reception::Read;
  const auto makeClaim = [&](Model& model) { return std::make_unique<ClauseClaim>(model, clause, reception); };
  const auto isDated = [](const Formula& premise) { return premise.kind == Formula::Kind::At; };
  const Options options{.maxRuns = maxRuns_,
                        .furtherRuns = std::ranges::count_if(clause.premises, isDated) > 2 ? 1U : 0U};
  Finding finding = search::find(protocol_, goal, makeClaim, quarry, options, limits_);
  patterns_ += finding.patterns;
  return finding;
}

bool ClauseSearch::proves(const std::vector<Clause>& clauses) {
  return std::ranges::all_of(clauses,
                             [&](const Clause& clause) { return find(clause, {}, Quarry::Proof).isExhaustive; });
}

Finding ClauseSearch::attack(const Clause& clause, const Goal& goal) {
  if (!hasHiddenParts_ || !speaksOfReception(clause)) return find(clause, goal, Quarry::Attack);
  // Only the search that traces terms covers every execution, and only the other one makes traces.
  Finding finding = find(clause, goal, Quarry::Proof);
  if (!finding.isExhaustive) finding.trace = find(clause, goal, Quarry::Attack).trace;
  return finding;
}

}  // namespace pedigree::search
