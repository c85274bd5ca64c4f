#include "prover/schedule/reach.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/narration/desired_trace.h"
#include "core/text/wording.h"
#include "prover/replay/replay.h"
#include "prover/search/search.h"

namespace pedigree {
namespace {

search::Finding findWitness(const Attempt& attempt, std::size_t steps) {
  const Goal goal{.role = attempt.goal.role, .steps = steps, .property = Reachability{}};
  return search::find(attempt.protocol, goal, search::Quarry::Witness,
                      {attempt.options.maxRuns, attempt.options.untyped}, attempt.limits);
}

// The first step after which the search can show that no run is left.
std::string blockingStep(const Attempt& attempt) {
  const Role& role = attempt.protocol.roles[attempt.goal.role];
  std::size_t steps = std::min<std::size_t>(1, attempt.goal.steps);
  while (steps < attempt.goal.steps && !findWitness(attempt, steps).isExhaustive) ++steps;
  if (steps == 0) return "No run of " + role.name + " can start with honest partners.";
  const Step& step = role.steps[steps - 1];
  const std::string line = step.place.line == 0 ? "" : fmt::format(" (line {})", step.place.line);
  return fmt::format("With honest partners, {} never gets past the step in which it {}{}.", role.name, describe(step),
                     line);
}

}  // namespace

Result reachability(const Attempt& attempt) {
  Result result{.verdict = Verdict::Proved, .explanation = "A run with honest partners gets this far."};
  if (attempt.protocol.isNarration &&
      !flawInWitness(attempt.protocol, attempt.goal, desiredTrace(attempt.protocol, attempt.goal.role))) {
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
