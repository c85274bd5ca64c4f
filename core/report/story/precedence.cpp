#include "core/report/story/precedence.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/notation/writer.h"
#include "core/text/wording.h"

namespace pedigree {
namespace {

using Runs = std::vector<std::size_t>;

Runs runsOf(const Timeline& timeline, std::size_t role, std::size_t steps) {
  Runs runs;
  for (std::size_t run = 0; run < timeline.trace().runs.size(); ++run) {
    if (timeline.trace().runs[run].role == role && timeline.stepsTaken(run, timeline.moments().size()) >= steps)
      runs.push_back(run);
  }
  return runs;
}

// What a cause has to fit is a conjunction of equations and of orders.
bool fits(const Timeline& timeline, const Condition& condition, const Runs& runs) {
  const auto value = [&](const Condition::Operand& field) { return timeline.value(runs.at(field.run), field.term); };
  const auto moment = [&](const Condition::Operand& step) {
    return std::ranges::find_if(timeline.moments(), [&](const Timeline::Moment& one) {
      return one.run == runs.at(step.run) && one.index == step.step;
    });
  };
  if (condition.kind == Condition::Kind::Equal) return value(condition.operands[0]) == value(condition.operands[1]);
  if (condition.kind == Condition::Kind::Before) return moment(condition.operands[0]) < moment(condition.operands[1]);
  return std::ranges::all_of(condition.parts, [&](const Condition& part) { return fits(timeline, part, runs); });
}

// The longest list that starts with `runs` and goes on with a run for each further cause in turn.
Runs longestChain(const Timeline& timeline, const Correspondence& property, const Runs& runs) {
  if (runs.size() > property.causes.size()) return runs;
  const Correspondence::Cause& cause = property.causes[runs.size() - 1];
  Runs longest = runs;
  for (const std::size_t run : runsOf(timeline, cause.role, cause.steps)) {
    Runs chain = runs;
    chain.push_back(run);
    if (!fits(timeline, cause.fits, chain)) continue;
    chain = longestChain(timeline, property, chain);
    if (chain.size() > longest.size()) longest = chain;
    if (longest.size() > property.causes.size()) break;
  }
  return longest;
}

}  // namespace

FailureWording describeSteps(const Goal& goal, const Correspondence& property, const Timeline& timeline) {
  const std::vector<StatedStep>& steps = goal.stated.value().steps;
  if (goal.stated.value().kind == StatedGoal::Kind::Never)
    return {"all the steps are taken", "All the steps that " + goal.name + " rules out together have been taken."};
  std::vector<std::string> claimants;
  Runs claims = runsOf(timeline, goal.role, goal.steps);
  std::ranges::stable_partition(claims, [&](std::size_t run) { return run == timeline.trace().victim; });
  for (const std::size_t run : claims) {
    const auto isDishonest = [&](const std::string& role) {
      return timeline.isDishonest(timeline.value(run, Term::name(role)));
    };
    if (std::ranges::any_of(goal.honest, isDishonest)) continue;
    claimants.push_back(timeline.title(run));
    const Runs chain = longestChain(timeline, property, {run});
    if (chain.size() == steps.size()) continue;
    const StatedStep& missing = steps[chain.size()];
    return {"an earlier step is missing",
            fmt::format("{} has taken the step '{}', but no step '{}' with the same values came before it.",
                        timeline.title(chain[missing.effect]), toString(steps[missing.effect]), toString(missing))};
  }
  return {"an earlier step is used twice",
          fmt::format("{} have taken the step '{}', but there are too few earlier steps for each to have its own.",
                      listInWords(claimants), toString(steps.front()))};
}

}  // namespace pedigree
