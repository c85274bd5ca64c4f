#include "prover/formula/by_formula.h"

#include <algorithm>

#include "core/protocol/bundle/evaluation.h"
#include "core/protocol/usage.h"
#include "core/text/wording.h"
#include "prover/formula/argument.h"
#include "prover/formula/conclusion.h"
#include "prover/formula/knowing.h"

namespace pedigree {
namespace {

using search::Finding;

// The readable argument is a courtesy, and gets no more of the time that is left than this.
constexpr double argumentShare = 0.2;

bool isKnows(const Formula& formula) {
  return formula.kind == Formula::Kind::Knows;
}

constexpr Features supported() {
  using enum Feature;
  return {Leaks,           Timestamps,      UnseenValues, ReplayCaches,   Marks,
          ForgottenAgents, ReusedExponents, OwnSecrets,   PropositionGoal};
}

std::string whyNot(Feature feature) {
  if (feature == Feature::UntypedMatching) return "Formulas about stages need typed matching.";
  if (feature == Feature::AbstractFunctions || feature == Feature::Requirements)
    return "An abstract protocol cannot be run, so it has no stages.";
  return "Formulas about stages are not decided for " + toString(feature) + ".";
}

class Decider {
 public:
  explicit Decider(const Attempt& attempt)
      : attempt_(attempt),
        goal_(std::get<Proposition>(attempt.goal.property)),
        search_(attempt.protocol, attempt.options.maxRuns, attempt.limits) {}

  Result decide() {
    Result result = withoutVacuity();
    if (result.verdict == Verdict::Proved || result.verdict == Verdict::Bounded) settlePremises(result);
    if (result.verdict == Verdict::Proved) explain(result);
    result.work = search_.patterns();
    return result;
  }

 private:
  // Of the formula with each `A knows F` replaced by F.
  Finding attack(const Formula& formula) {
    const Goal goal{.property = Proposition{formula}};
    Finding all{.isExhaustive = true, .bound = SIZE_MAX};
    for (const Clause& clause : concluding({}, withoutKnowledge(formula))) {
      const Finding finding = search_.attack(clause, goal);
      if (finding.trace && (!all.trace || finding.trace->runs.size() < all.trace->runs.size()))
        all.trace = finding.trace;
      if (finding.isExhaustive) continue;
      all.isExhaustive = false;
      all.bound = std::min(all.bound, finding.bound);
      const std::string obstacle = search::beyondSearch(clause);
      if (!finding.doubt.empty())
        all.doubt = obstacle.empty() ? finding.doubt : "the search does not decide a formula in which " + obstacle;
    }
    return all;
  }

  Result withoutVacuity() {
    const Finding finding = attack(goal_.formula);
    if (finding.trace) return refutedBy(*finding.trace);
    if (anyPart(asTold(goal_.formula), isKnows)) return byKnowledge(finding);
    if (finding.isExhaustive) return {.verdict = Verdict::Proved};
    if (finding.bound == 0) return {.explanation = whyOpen(finding)};
    return {.verdict = Verdict::Bounded,
            .explanation = "There is no attack with up to " + counted(finding.bound, "run") +
                           "; the search did not close beyond that.",
            .bound = finding.bound};
  }

  static std::string whyOpen(const Finding& finding) {
    if (!finding.doubt.empty()) return "No attack was found, but " + finding.doubt + ".";
    return "No attack was found, but the search did not close.";
  }

  [[nodiscard]] Result refutedBy(const Trace& trace) const {
    const std::string instance = instanceInWords(evaluate(goal_, attempt_.protocol, trace));
    const bool isTold = asTold(goal_.formula) != goal_.formula;
    return {.verdict = Verdict::Attack,
            .explanation =
                "The replay checker has executed an attack with " +
                counted(runsOfAgents(attempt_.protocol, trace), "run") + "." +
                (instance.empty() ? "" : " The formula is false in it for " + instance + ".") +
                (isTold ? " What a premise has an agent know is true in it, and the agent is taken to have been told."
                        : ""),
            .attack = trace};
  }

  // A bound on the runs says nothing here, since the executions that an agent cannot tell apart have none.
  Result byKnowledge(const Finding& erased) {
    Result result{.verdict = Verdict::Proved};
    for (const Clause& clause : concluding({}, goal_.formula)) {
      const search::KnowledgeProof proof = search::proveKnowing(attempt_.protocol, clause, search_);
      for (const ProofStep& step : proof.steps) {
        if (std::ranges::count(result.proof, step) == 0) result.proof.push_back(step);
      }
      if (proof.isComplete) continue;
      const std::string obstacle = search::beyondSearch(clause);
      if (!proof.obstacle.empty())
        return {.explanation = proof.obstacle + (erased.isExhaustive ? " Without 'knows' the formula is true." : "")};
      if (!obstacle.empty()) return {.explanation = "The search does not decide a formula in which " + obstacle + "."};
      return {.explanation = clause.known.empty()
                                 ? whyOpen(erased)
                                 : "That an agent does not know something is shown only where the thing is false."};
    }
    return result;
  }

  void settlePremises(Result& result) {
    const std::vector<Formula> denials = denialsOfPremises(goal_.formula);
    for (const Formula& denial : denials) {
      const Finding finding = attack(withoutKnowledge(denial));
      if (finding.trace) continue;
      if (finding.isExhaustive && !anyPart(asTold(denial), isKnows)) {
        result = {.verdict = Verdict::Vacuous,
                  .explanation = denials.size() == 1
                                     ? "No execution makes the premises true together, so the goal says nothing."
                                     : "One of the goal's implications says nothing, since every execution has: " +
                                           toString(denial) + "."};
      } else {
        result = {.explanation =
                      "Nothing breaks the goal, but no execution was found that makes its premises true, so it may say "
                      "nothing."};
      }
      return;
    }
  }

  void explain(Result& result) {
    std::vector<ProofStep> steps;
    attempt_.limits.share(argumentShare, [&] { steps = search::argueFromPremises(attempt_.protocol, goal_, search_); });
    steps.insert(steps.end(), result.proof.begin(), result.proof.end());
    result.explanation = "The search has exhausted every way to break it, for any number of runs.";
    steps.push_back({"The search has exhausted every way to break the goal.", attempt_.goal.statement, {"PROT"}});
    for (const ProofStep& step : steps) {
      for (const std::string& rule : step.facts) {
        if (std::ranges::count(result.facts, rule) == 0) result.facts.push_back(rule);
      }
    }
    result.proof = std::move(steps);
  }

  const Attempt& attempt_;
  const Proposition& goal_;
  search::ClauseSearch search_;
};

Answer answer(const Attempt& attempt) {
  try {
    return {Decider(attempt).decide()};
  } catch (const FormulaTooLarge&) {
    return {Result{.explanation = "The formula has too many cases. Split it into several goals."}};
  }
}

}  // namespace

constexpr ProofMethod formulaMethod{Method::Search, supported(), answer, whyNot};

}  // namespace pedigree
