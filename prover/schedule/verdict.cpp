#include "prover/schedule/verdict.h"

#include <algorithm>

#include "core/protocol/level.h"
#include "core/refinement/advice.h"
#include "core/text/wording.h"
#include "prover/first_order/by_first_order.h"
#include "prover/first_order/by_parent_lemma.h"
#include "prover/formula/by_formula.h"
#include "prover/inheritance/by_inheritance.h"
#include "prover/invariant/by_invariant.h"
#include "prover/refinement/by_refinement.h"
#include "prover/schedule/explore.h"
#include "prover/schedule/qualify.h"
#include "prover/search/by_search.h"

namespace pedigree {
namespace {

// A proof is checked against the search for this many runs, which takes a fraction of the proof's time.
constexpr std::size_t crossCheckRuns = 3;
// Z3 slows down on long protocols, and must not take the time in which the search would settle the goal.
constexpr double firstOrderShare = 0.3;

void append(std::string& text, const std::string& sentence) {
  if (!sentence.empty()) text += (text.empty() ? "" : " ") + sentence;
}

bool allows(const Attempt& attempt, Method method) {
  return attempt.options.method.value_or(method) == method;
}

bool canBeSearched(const Attempt& attempt) {
  return attempt.protocol.functions.empty() && !std::holds_alternative<Conjecture>(attempt.goal.property);
}

std::string whyNothingApplies(const Attempt& attempt) {
  if (attempt.protocol.transitions) return "Only the invariant method takes a transition system.";
  if (attempt.options.method == Method::Inherited) return "There is nothing to inherit.";
  if (attempt.options.untyped && allows(attempt, Method::FirstOrder))
    return "The first-order theory needs typed matching.";
  if (!attempt.protocol.functions.empty()) {
    return "An abstract protocol cannot be run, and only its authenticity goals and formulas can follow from axioms.";
  }
  if (attempt.options.method == Method::Search) return "The search does not take formulas.";
  if (const std::string extension = extensionIn(attempt.protocol.statements); !extension.empty())
    return "The first-order theory has no " + extension + ".";
  return "The first-order prover takes only authenticity goals and formulas.";
}

bool searches(const Attempt& attempt) {
  return canBeSearched(attempt) && allows(attempt, Method::Search);
}

Result byShortSearch(const Attempt& attempt) {
  return bySearch(attempt, attempt.goal, std::min(crossCheckRuns, attempt.options.maxRuns.value_or(crossCheckRuns)));
}

Result byObligation(const Attempt& attempt, const Obligation& obligation) {
  // Rules often lose a goal, and the search sees that long before a parent's lemma has failed.
  const bool triesLemma = attempt.options.inherit && !attempt.protocol.lineage.parents.empty() &&
                          !(searches(attempt) && byShortSearch(attempt).attack);
  Result withLemma = triesLemma ? byParentLemma(attempt, obligation) : Result{};
  if (holds(withLemma)) return withLemma;
  Result direct = byFirstOrder(attempt, obligation);
  direct.work += withLemma.work;
  return direct;
}

// These goals compare executions, so neither a theorem about single ones nor a parent's result carries over to them.
bool comparesExecutions(const Goal& goal) {
  return std::holds_alternative<Equivalence>(goal.property) || std::holds_alternative<Deniability>(goal.property);
}

// What a method had done when its share ran out depends on the machine, so only a finished proof is kept.
Result withinShare(const Attempt& attempt, double share, const std::function<Result()>& method) {
  Result result;
  const bool isWhole = attempt.limits.share(share, [&] { result = method(); });
  return isWhole || holds(result) ? result : Result{.method = Method::FirstOrder};
}

// An attack leaves a proof from the user's assumptions to be found.
bool settles(const Result& search, const Protocol& protocol) {
  return search.verdict == Verdict::Proved || (search.attack && statementsOf<Assertion>(protocol.statements).empty());
}

// Z3 goes first, for its readable proof, unless the obligation is large: the search then takes a fraction of its time.
Result byProverAndSearch(const Attempt& attempt, const std::string& notInherited) {
  std::optional<Result> searched;
  if (searches(attempt) && hasLargeObligations(attempt.protocol)) {
    attempt.limits.share(1 - firstOrderShare,
                         [&] { searched = bySearch(attempt, attempt.goal, attempt.options.maxRuns); });
    if (searched && settles(*searched, attempt.protocol)) return combine({.explanation = notInherited}, *searched);
  }
  std::optional<Obligation> obligation;
  Result result = withinShare(attempt, searches(attempt) ? firstOrderShare : 1, [&] {
    obligation = generateObligation(attempt.protocol, attempt.goal, attempt.limits.checkpoint());
    return byObligation(attempt, obligation.value());
  });
  const bool needsReason = result.explanation.empty();
  const bool wasCutShort = attempt.limits.wasRationed() || attempt.limits.wereReached();
  if (wasCutShort) obligation.reset();  // The search may need the memory.
  if (!holds(result)) append(result.explanation, notInherited);
  if (searches(attempt) && result.verdict == Verdict::Proved) return combine(result, byShortSearch(attempt));
  if (searches(attempt)) result = combine(result, byExploring(attempt, attempt.goal, std::move(searched)));
  if (needsReason && (result.verdict == Verdict::Unknown || result.verdict == Verdict::Bounded))
    append(result.explanation,
           obligation ? whyUnproved(attempt, *obligation) : "The first-order prover did not finish.");
  return result;
}

Result byAnyMethod(const Attempt& attempt) {
  if (comparesExecutions(attempt.goal)) {
    if (searches(attempt)) return bySearch(attempt, attempt.goal, attempt.options.maxRuns);
    return {.method = attempt.options.method.value_or(Method::Search),
            .explanation = "Only the search takes this goal, and only in a protocol that can be run."};
  }
  if (attempt.options.method == Method::Invariant || (attempt.protocol.transitions && !attempt.options.method)) {
    return byInvariant(attempt, attempt.goal);
  }
  Result result;
  if (attempt.options.inherit && allows(attempt, Method::Inherited))
    result = attempt.protocol.lineage.refined.empty() ? byInheritance(attempt) : byRefinement(attempt);
  const bool asksProver = !holds(result) && !attempt.options.untyped && allows(attempt, Method::FirstOrder);
  if (asksProver && hasObligation(attempt.protocol, attempt.goal)) {
    result = byProverAndSearch(attempt, result.explanation);
  } else if (searches(attempt)) {
    const bool isProved = result.verdict == Verdict::Proved;
    result = combine(result, isProved ? byShortSearch(attempt) : byExploring(attempt, attempt.goal));
  }
  if (!result.explanation.empty()) return result;
  return {.method = attempt.options.method.value_or(Method::FirstOrder), .explanation = whyNothingApplies(attempt)};
}

Result asRequirement(const Attempt& attempt) {
  return {.verdict = Verdict::Conditional,
          .method = Method::Comparison,
          .explanation = "Level 0 takes it as given. Each protocol that refines this one has to bring it about.",
          .assumptions = {attempt.goal.name}};
}

Result byComparison(const Comparison& comparison) {
  if (!comparison.fault.empty()) return {.method = Method::Comparison, .explanation = comparison.fault};
  return {.verdict = Verdict::Proved,
          .method = Method::Comparison,
          .explanation = "Each step has a counterpart that makes, takes and checks the same values."};
}

Result withReachability(Result result, const Result& reach) {
  if (reach.verdict == Verdict::Proved) return result;
  if (reach.verdict == Verdict::Vacuous)
    return {.verdict = Verdict::Vacuous, .explanation = reach.explanation, .work = result.work};
  if (!holds(result)) {
    append(result.explanation, reach.explanation);
    return result;
  }
  const bool isBounded = reach.bound > 0 && result.verdict == Verdict::Proved;
  return {.verdict = isBounded ? Verdict::Bounded : Verdict::Unknown,
          .method = result.method,
          .explanation = "Nothing breaks the goal. " + reach.explanation,
          .bound = isBounded ? reach.bound : 0,
          .work = result.work};
}

}  // namespace

Result combine(Result proof, Result search) {
  proof.work = search.work = proof.work + search.work;
  if (proof.verdict == Verdict::Proved && search.attack) {
    return {.method = proof.method,
            .explanation = "Internal error: the method '" + toString(proof.method) +
                           "' proves this goal, and the search has an attack on it. Trust neither.",
            .attack = search.attack,
            .isInternalError = true,
            .work = proof.work};
  }
  if (proof.verdict == Verdict::Proved) return proof;
  const auto isOfKey = [](const std::string& assumption) { return assumption.starts_with("secret("); };
  if (proof.verdict == Verdict::Conditional && !search.attack && search.verdict != Verdict::Proved) return proof;
  if (proof.verdict == Verdict::Conditional && search.attack && std::ranges::none_of(proof.assumptions, isOfKey)) {
    // The user may mean the assumptions to rule this execution out, so it is shown as one that breaks them.
    proof.refutations.push_back({.assumption = listInWords(proof.assumptions), .trace = *search.attack});
    append(proof.explanation, "Without that, there is an attack.");
    return proof;
  }
  search.refutations = proof.refutations;
  if (!holds(proof)) append(search.explanation, proof.explanation);
  return search;
}

namespace {

Result byKindOfGoal(const Attempt& attempt, const std::function<Result()>& reach) {
  if (std::holds_alternative<Requirement>(attempt.goal.property)) return asRequirement(attempt);
  if (const auto* comparison = std::get_if<Comparison>(&attempt.goal.property)) return byComparison(*comparison);
  if (std::holds_alternative<Proposition>(attempt.goal.property)) return byFormula(attempt);
  if (std::holds_alternative<Reachability>(attempt.goal.property) && allows(attempt, Method::Search)) return reach();
  Result result = byAnyMethod(attempt);
  if (result.attack && attempt.goal.stated) {
    const std::vector<std::string> guards = guardsMissingFrom(attempt.protocol, attempt.goal.name);
    if (!guards.empty()) append(result.explanation, "The goal needs '" + join(guards, "', '") + "'.");
  }
  if (result.attack || !canBeSearched(attempt)) return result;
  return withReachability(result, reach());
}

}  // namespace

Result decide(const Attempt& attempt, const std::function<Result()>& reach) {
  return qualified(byKindOfGoal(attempt, reach), attempt);
}

}  // namespace pedigree
