#include "tests/property/meaning.h"

#include <algorithm>
#include <optional>
#include <set>
#include <stdexcept>
#include <utility>

#include "prover/replay/conditions.h"
#include "prover/replay/ground.h"
#include "prover/replay/replay.h"
#include "tests/property/attacker.h"

namespace pedigree::property {
namespace {

using replay::ExecutedRun;

// What the attacker has at the end. The replay checker has accepted the trace, but by its own deduction.
Attacker attackerAfter(const Goal& goal, const replay::Execution& execution) {
  Attacker attacker(execution.protocol(), execution.universe());
  const std::vector<Revelation> revelations = revelationsIn(goal, execution.trace());
  std::vector<std::size_t> taken(execution.runs().size());
  for (std::size_t moment = 0;; ++moment) {
    for (const Revelation& revelation : revelations) {
      if (revelation.moments == moment && revelation.value) attacker.learn(*revelation.value);
      if (revelation.moments == moment && !revelation.value) attacker.learnLongTermKeys();
    }
    if (moment == execution.lastMoment()) return attacker;
    const std::size_t index = execution.trace().schedule[moment];
    const ExecutedRun& run = execution.runs()[index];
    const Step& step = run.role->steps[taken[index]++];
    if (step.kind == Step::Kind::Send) attacker.learn(run.ground(step.term));
    if (step.kind == Step::Kind::Receive && !attacker.derives(run.ground(step.term)))
      throw std::logic_error("the attacker cannot derive " + toString(run.ground(step.term)));
  }
}

// A goal about steps, read off its words.
class StepMeaning {
 public:
  StepMeaning(const StatedGoal& goal, const replay::Execution& execution)
      : steps_(goal.steps), isExclusion_(goal.kind == StatedGoal::Kind::Never), execution_(execution) {}

  [[nodiscard]] bool holds() const {
    const std::vector<Choice> victims = choicesFor(execution_.victim());
    if (isExclusion_ || victims.empty()) return victims.empty() == isExclusion_;
    // A run that has no causes at all is the victim of another attack, and no rival.
    std::vector<std::vector<Choice>> claims;
    for (const ExecutedRun& run : execution_.runs()) {
      if (!momentOf(steps_[0], run) || !execution_.hasHonestCast(run)) continue;
      if (std::vector<Choice> choices = choicesFor(run); !choices.empty()) claims.push_back(std::move(choices));
    }
    return canShareOut(claims, 0, {});
  }

 private:
  using Choice = std::vector<const ExecutedRun*>;  // a run for each of the goal's first steps

  static std::optional<std::size_t> indexOf(const StatedStep& stated, const ExecutedRun& run) {
    const Step::Kind kind = stated.kind == StatedStep::Kind::Sends ? Step::Kind::Send : Step::Kind::Receive;
    for (std::size_t i = 0; i < run.moments.size(); ++i) {
      const Step& step = run.role->steps[i];
      const bool isMark = stated.kind == StatedStep::Kind::Marks;
      if (isMark ? step.mark == stated.label : step.kind == kind && step.label == stated.label) return i;
    }
    return std::nullopt;
  }

  static std::optional<std::size_t> momentOf(const StatedStep& stated, const ExecutedRun& run) {
    const std::optional<std::size_t> index = indexOf(stated, run);
    return index ? std::optional(run.moments[*index]) : std::nullopt;
  }

  [[nodiscard]] bool fits(const Choice& choice) const {
    Substitution values;
    for (std::size_t i = 0; i < choice.size(); ++i) {
      const StatedStep& stated = steps_[i];
      const std::optional<std::size_t> index = indexOf(stated, *choice[i]);
      if (!index || (isExclusion_ && std::ranges::count(choice, choice[i]) > 1)) return false;
      if (!isExclusion_ && choice[i]->moments[*index] > momentOf(steps_[stated.effect], *choice[stated.effect]))
        return false;
      const Term content = choice[i]->ground(choice[i]->role->steps[*index].term);
      const std::vector<Term> fields = items(Term::pair(choice[i]->agent, content), stated.variables.size());
      for (std::size_t j = 0; j < stated.variables.size(); ++j) {
        const Term& value = j == 0 ? choice[i]->agent : fields.at(j);
        if (stated.variables[j] != "_" && values.emplace(stated.variables[j], value).first->second != value)
          return false;
      }
    }
    return true;
  }

  [[nodiscard]] std::vector<Choice> choicesFor(const ExecutedRun& first) const {
    std::vector<Choice> choices{{&first}};
    for (std::size_t i = 1; i < steps_.size(); ++i) {
      for (Choice choice : std::exchange(choices, {})) {
        choice.emplace_back();
        for (const ExecutedRun& run : execution_.runs()) {
          choice.back() = &run;
          if (fits(choice)) choices.push_back(choice);
        }
      }
    }
    return choices;
  }

  [[nodiscard]] bool canShareOut(const std::vector<std::vector<Choice>>& claims, std::size_t next,
                                 const std::set<std::pair<std::size_t, const ExecutedRun*>>& used) const {
    return next == claims.size() || std::ranges::any_of(claims[next], [&](const Choice& choice) {
             auto more = used;
             for (std::size_t i = 1; i < choice.size(); ++i) {
               if (steps_[i].isOwn && !more.emplace(i, choice[i]).second) return false;
             }
             return canShareOut(claims, next + 1, more);
           });
  }

  const std::vector<StatedStep>& steps_;
  bool isExclusion_;
  const replay::Execution& execution_;
};

class Meaning {
 public:
  Meaning(const Goal& goal, const replay::Execution& execution)
      : goal_(goal), execution_(execution), victim_(execution.victim()) {}

  [[nodiscard]] bool holds() const {
    if (isExcused(victim_)) return true;
    if (const auto* secrecy = std::get_if<Secrecy>(&goal_.property))
      return !attackerAfter(goal_, execution_).derives(victim_.ground(secrecy->value));
    if (const auto* agreement = std::get_if<Agreement>(&goal_.property)) return agrees(*agreement);
    if (goal_.stated && !goal_.stated->steps.empty()) return StepMeaning(*goal_.stated, execution_).holds();
    if (std::holds_alternative<Correspondence>(goal_.property))
      return flawInAttack(execution_.protocol(), goal_, execution_.trace()).has_value();
    std::vector<std::size_t> moments;
    return placesRest(std::get<Authenticity>(goal_.property), moments, victim_.values);
  }

 private:
  [[nodiscard]] bool isExcused(const ExecutedRun& run) const {
    return goal_.unless && replay::isTrue(*goal_.unless, {&run}, execution_);
  }

  [[nodiscard]] bool agrees(const Agreement& agreement) const {
    if (partnersBy(agreement, execution_.claimMoment()) == 0) return false;
    for (std::size_t moment = 0; agreement.injective && moment <= execution_.lastMoment(); ++moment) {
      if (claimantsBy(agreement, moment) > partnersBy(agreement, moment)) return false;
    }
    return true;
  }

  [[nodiscard]] std::ptrdiff_t partnersBy(const Agreement& agreement, std::size_t moment) const {
    return std::ranges::count_if(execution_.runs(), [&](const ExecutedRun& run) {
      return run.roleIndex == agreement.partner &&
             run.hasTaken(std::max<std::size_t>(agreement.partnerSteps, 1), moment) &&
             run.valueOf(agreement.theirs) == victim_.ground(agreement.ours);
    });
  }

  [[nodiscard]] std::ptrdiff_t claimantsBy(const Agreement& agreement, std::size_t moment) const {
    return std::ranges::count_if(execution_.runs(), [&](const ExecutedRun& run) {
      const auto isShared = [&](const Reveal& reveal) {
        return reveal.isLater || reveal.extent != Reveal::Extent::GoalsRun ||
               run.valueOf(reveal.term) == victim_.ground(reveal.term);
      };
      return run.roleIndex == goal_.role && run.hasTaken(goal_.steps, moment) && execution_.hasHonestCast(run) &&
             !isExcused(run) && run.valueOf(agreement.ours) == victim_.ground(agreement.ours) &&
             std::ranges::all_of(goal_.though, isShared);
    });
  }

  // The moments at which the action can have taken place, each with the values that this gives to the unseen names.
  [[nodiscard]] std::vector<std::pair<std::size_t, Substitution>> occurrences(const Authenticity& authenticity,
                                                                              const Authenticity::Action& action,
                                                                              const Substitution& values) const {
    if (action.ownStep) return {{victim_.moments[*action.ownStep], values}};
    const replay::Unknowns unseen{.names = {authenticity.unseen.begin(), authenticity.unseen.end()},
                                  .admits = [](const std::string&, const Term&) { return true; }};
    std::vector<std::pair<std::size_t, Substitution>> found;
    for (const ExecutedRun& run : execution_.runs()) {
      if (run.agent != victim_.ground(Term::name(authenticity.partner)) ||
          run.role->disclosure != Role::Disclosure::None)
        continue;
      for (std::size_t i = 0; run.hasTaken(i + 1, execution_.claimMoment()); ++i) {
        const Step& step = run.role->steps[i];
        if (step.kind != action.kind) continue;
        for (Substitution& way : replay::fits(action.term, run.ground(step.term), values, unseen))
          found.emplace_back(run.moments[i], std::move(way));
      }
    }
    return found;
  }

  // Whether the actions after those that have `moments` can be given moments too, all in the order asked for.
  bool placesRest(const Authenticity& authenticity, std::vector<std::size_t>& moments,
                  const Substitution& values) const {
    for (const auto& [first, second] : authenticity.order) {
      if (std::max(first, second) < moments.size() && moments[first] >= moments[second]) return false;
    }
    if (moments.size() == authenticity.actions.size()) return true;
    for (const auto& [moment, extended] : occurrences(authenticity, authenticity.actions[moments.size()], values)) {
      moments.push_back(moment);
      if (placesRest(authenticity, moments, extended)) return true;
      moments.pop_back();
    }
    return false;
  }

  const Goal& goal_;
  const replay::Execution& execution_;
  const ExecutedRun& victim_;
};

}  // namespace

bool breaksGoal(const Protocol& protocol, const Goal& goal, const Trace& trace) {
  const replay::Execution execution(protocol, goal, trace, Matching::Typed);
  if (Meaning(goal, execution).holds()) return false;
  attackerAfter(goal, execution);  // It throws if the replay checker has let the attacker do too much.
  return true;
}

}  // namespace pedigree::property
