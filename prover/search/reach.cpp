#include "prover/search/reach.h"

#include <fmt/format.h>

#include <numeric>

#include "core/protocol/desired_trace.h"
#include "core/text/wording.h"
#include "prover/replay/replay.h"
#include "prover/search/by_search.h"
#include "prover/search/search.h"

namespace pedigree {
namespace {

// Goals share the answer, so nothing else of the one that happens to ask first may bear on it.
Goal goalToReach(const Attempt& attempt, std::size_t steps) {
  return {.role = attempt.goal.role, .steps = steps, .property = Reachability{}};
}

search::Finding findWitness(const Attempt& attempt, std::size_t steps) {
  const Goal goal = goalToReach(attempt, steps);
  return search::find(attempt.protocol, goal, search::Quarry::Witness,
                      {attempt.options.maxRuns, attempt.options.untyped}, attempt.limits);
}

// The first step after which the search can show that no run is left. None is left after a later one either, so the
// steps are bisected.
std::string blockingStep(const Attempt& attempt) {
  const Role& role = attempt.protocol.roles[attempt.goal.role];
  std::size_t steps = attempt.goal.steps;
  for (std::size_t passed = 0; passed + 1 < steps && !attempt.limits.areReached();) {
    const std::size_t middle = std::midpoint(passed, steps);
    (findWitness(attempt, middle).isExhaustive ? steps : passed) = middle;
  }
  if (steps == 0) return "No run of " + role.name + " can start with honest partners.";
  const Step& step = role.steps[steps - 1];
  const std::string line = step.place.line == 0 ? "" : fmt::format(" (line {})", step.place.line);
  return fmt::format("With honest partners, {} never gets past the step in which it {}{}.", role.name, describe(step),
                     line);
}

}  // namespace

Result reachability(const Attempt& attempt) {
  if (const std::optional<Feature> feature = attempt.features.firstOutside(searchMethod.supported))
    return {.explanation = "Whether a run reaches the goal is not decided with " + toString(*feature) + "."};
  Result result{.verdict = Verdict::Proved, .explanation = "A run with honest partners gets this far."};
  if (attempt.protocol.isNarration && !flawInWitness(attempt.protocol, goalToReach(attempt, attempt.goal.steps),
                                                     desiredTrace(attempt.protocol, attempt.goal.role))) {
    return result;
  }
  const search::Finding finding = findWitness(attempt, attempt.goal.steps);
  result.work = finding.patterns;
  result.bound = finding.bound;
  if (finding.trace) return result;
  result.verdict = finding.isExhaustive ? Verdict::Vacuous : Verdict::Unknown;
  result.explanation = finding.isExhaustive ? blockingStep(attempt)
                                            : "No execution with up to " + counted(finding.bound, "run") +
                                                  " reaches the goal, so it may say nothing.";
  if (!finding.doubt.empty())
    result.explanation = "It is not known whether a run reaches the goal: " + finding.doubt + ".";
  return result;
}

}  // namespace pedigree
