#include "prover/smt/proof.h"

#include <algorithm>

#include "core/text/wording.h"
#include "core/theory/theory.h"

namespace pedigree {
namespace {

// Each step is a question of its own. Past this much work, a long proof goes straight to its last step.
constexpr std::uint64_t workForSteps = 600'000;
// Past this much, the search for the step that fails is given up.
constexpr std::uint64_t workForGap = 5'000'000;

bool uses(const Proof& proof, const std::string& fact) {
  return std::ranges::count(proof.facts, fact, &Fact::name) > 0;
}

// A rationality condition is proved along with the honesty assumption that comes before it, unless it is switched off.
bool matters(const Milestone& milestone, const Obligation& obligation, const Proof& proof, bool previousMattered) {
  const auto fact = std::ranges::find(obligation.facts, milestone.fact, &Fact::name);
  if (fact == obligation.facts.end()) return milestone.fact.empty();
  return fact->kind == Fact::Kind::Rationality ? previousMattered && fact->isEnabled : uses(proof, fact->name);
}

Formula probing(const Formula& claim, std::size_t& probes) {
  if (claim.kind == Formula::Kind::Exists) return disjunction({});
  if (claim.parts.empty()) {
    const Formula probe = equal(Term::name("probe " + std::to_string(++probes)), Term::name("probe "));
    return {.kind = Formula::Kind::Iff, .parts = {claim, probe}};
  }
  std::vector<Formula> parts;
  for (const Formula& part : claim.parts) parts.push_back(probing(part, probes));
  return forall(claim.variables, disjunction(parts));
}

bool speaksOfInside(const Formula& formula) {
  return formula.predicate == "inside" || std::ranges::any_of(formula.parts, speaksOfInside);
}

// Sends and receives reach the parts of parts step by step, and transitivity would only multiply those steps.
const std::vector<std::string>* axiomsFor(const Problem& problem) {
  static const std::vector<std::string> usual = [] {
    std::vector<std::string> names;
    for (const Theory::Axiom& axiom : theory().axioms) names.push_back(axiom.name);
    std::erase(names, "inside_transitive");
    return names;
  }();
  const bool needsAll =
      speaksOfInside(problem.claim) || std::ranges::any_of(problem.premises, speaksOfInside, &Premise::formula);
  return needsAll ? nullptr : &usual;
}

}  // namespace

Formula absurdityAbout(const Formula& claim) {
  std::size_t probes = 0;
  return probing(claim, probes);
}

std::optional<Proof> Reasoner::prove(const Formula& claim, const std::vector<Fact>& facts,
                                     const std::vector<std::string>* axioms) {
  if (limits_.areReached()) return std::nullopt;
  Problem problem{.declarations = obligation_.declarations,
                  .constants = obligation_.constants,
                  .claim = claim,
                  .depth = obligation_.depth};
  for (const Fact& fact : facts) {
    if (limits_.areReached()) return std::nullopt;
    problem.premises.push_back({fact.name, fact.formula});
  }
  const SolverAnswer answer = solver_.ask(problem, limits_, axioms != nullptr ? axioms : axiomsFor(problem));
  work_ += answer.work;
  if (!answer.isProved) return std::nullopt;
  Proof proof{.axioms = answer.axioms};
  for (const std::size_t index : answer.premises) proof.facts.push_back(facts[index]);
  return proof;
}

std::vector<ProofStep> Reasoner::explain(const Proof& proof) {
  std::vector<ProofStep> steps;
  std::vector<Fact> facts = proof.facts;
  bool mattered = false;
  const std::uint64_t enough = work_ + workForSteps;
  for (const Milestone& milestone : obligation_.milestones) {
    mattered = matters(milestone, obligation_, proof, mattered);
    if (!mattered || (work_ > enough && milestone.formula != obligation_.claim)) continue;
    std::optional<Proof> reason =
        milestone.formula == obligation_.claim ? proof : prove(milestone.formula, facts, &proof.axioms);
    if (!reason) continue;
    steps.push_back(milestone.step);
    if (steps.back().formula.empty()) steps.back().formula = toString(milestone.formula);
    steps.back().claim = milestone.formula;
    steps.back().facts = namesUsedBy(*reason);
    if (!milestone.fact.empty()) {
      facts.push_back(
          {.kind = Fact::Kind::Lemma, .name = "step " + std::to_string(steps.size()), .formula = milestone.formula});
    }
  }
  return steps;
}

std::string Reasoner::firstGap(const std::vector<Fact>& facts) {
  const std::uint64_t enough = work_ + workForGap;
  for (const Milestone& milestone : obligation_.milestones) {
    if (work_ > enough) break;
    if (!milestone.unaccounted.empty() && !prove(milestone.formula, facts)) return milestone.unaccounted;
  }
  return "";
}

std::vector<std::string> namesUsedBy(const Proof& proof) {
  std::vector<std::string> names;
  names.reserve(proof.facts.size() + proof.axioms.size());
  for (const Fact& fact : proof.facts) names.push_back(fact.name);
  names.insert(names.end(), proof.axioms.begin(), proof.axioms.end());
  return names;
}

std::vector<Fact> enabledFacts(const Obligation& obligation, const std::function<bool(const Fact&)>& isWanted) {
  std::vector<Fact> facts;
  for (const Fact& fact : obligation.facts) {
    if (fact.isEnabled && fact.kind != Fact::Kind::Rationality && isWanted(fact)) facts.push_back(fact);
  }
  return facts;
}

std::string contradictionIn(Reasoner& reasoner) {
  const auto isPremise = [](const Fact& fact) {
    return fact.kind != Fact::Kind::Lemma && fact.kind != Fact::Kind::Secrecy;
  };
  const std::optional<Proof> absurd =
      reasoner.prove(absurdityAbout(reasoner.obligation().claim), enabledFacts(reasoner.obligation(), isPremise));
  if (!absurd) return "";
  std::vector<std::string> names;
  for (const Fact& fact : absurd->facts) names.push_back(fact.name);
  return "The premises are contradictory, so they prove nothing: " + listInWords(names) +
         (names.size() == 1 ? " cannot hold." : " cannot all hold.");
}

}  // namespace pedigree
