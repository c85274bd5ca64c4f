#include "prover/schedule/reach.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/text/wording.h"
#include "prover/replay/replay.h"
#include "prover/search/search.h"

namespace pedigree {
namespace {

// Gives the value of each timestamp in a trace whose clock stands still.
Substitution stopClock(const Protocol& protocol, Trace& trace) {
  Substitution times;
  for (const Role& role : protocol.roles) {
    for (const Step& step : role.steps) {
      if (step.kind == Step::Kind::Stamp) times.emplace(step.term.label(), Term::name(timeName(0)));
      if (step.kind == Step::Kind::Timely) trace.lifetimes.emplace(step.lifetime, 1);
    }
  }
  trace.atoms.push_back({timeName(0), Atom::Origin::Attacker, {timeType}});
  return times;
}

// The desired run as a trace: one run of each role, in which each name stands for itself.
Trace desiredTrace(const Protocol& protocol, const Goal& goal) {
  Trace trace{.victim = goal.role};
  const Substitution times = stopClock(protocol, trace);
  std::vector<std::pair<std::size_t, std::size_t>> moments;
  for (std::size_t index = 0; index < protocol.roleNames.size(); ++index) {
    const Role& role = protocol.roles[index];
    Trace::Run run{.role = index};
    for (const Symbol& symbol : role.symbols) {
      if (isOpaque(symbol) && !symbol.standsFor) continue;
      run.values.emplace(symbol.name, substitute(symbol.standsFor.value_or(Term::name(symbol.name)), times));
      if (symbol.kind == Symbol::Kind::Fresh) trace.atoms.push_back({symbol.name, Atom::Origin::Run, symbol.types});
      if (symbol.name == role.name) trace.atoms.push_back({symbol.name, Atom::Origin::HonestAgent, symbol.types});
    }
    trace.runs.push_back(run);
    std::size_t moment = 0;
    for (const Step& step : role.steps) {
      if (!step.label.empty()) moment = (2 * std::stoul(step.label)) + (step.from.label() == role.name ? 0 : 1);
      moments.emplace_back(moment, index);
    }
  }
  std::ranges::sort(moments);
  for (const auto& [moment, run] : moments) trace.schedule.push_back(run);
  return trace;
}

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
      !flawInWitness(attempt.protocol, attempt.goal, desiredTrace(attempt.protocol, attempt.goal))) {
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
