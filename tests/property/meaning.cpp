#include "tests/property/meaning.h"

#include <algorithm>

#include "prover/replay/conditions.h"
#include "prover/replay/flaw.h"
#include "prover/replay/ground.h"
#include "prover/replay/replay.h"

namespace pedigree::property {
namespace {

using replay::ExecutedRun;

class Meaning {
 public:
  Meaning(const Protocol& protocol, const Goal& goal, const Trace& trace)
      : goal_(goal), execution_(protocol, goal, trace, Matching::Typed), victim_(execution_.victim()) {}

  [[nodiscard]] bool holds() const {
    if (isExcused(victim_)) return true;
    if (const auto* secrecy = std::get_if<Secrecy>(&goal_.property))
      return !execution_.knowledge().derives(victim_.ground(secrecy->value));
    if (const auto* agreement = std::get_if<Agreement>(&goal_.property)) return agrees(*agreement);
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
  replay::Execution execution_;
  const ExecutedRun& victim_;
};

}  // namespace

bool breaksGoal(const Protocol& protocol, const Goal& goal, const Trace& trace) {
  if (std::holds_alternative<Correspondence>(goal.property)) return !flawInAttack(protocol, goal, trace);
  try {
    return !Meaning(protocol, goal, trace).holds();
  } catch (const replay::Flaw&) {
    return false;
  }
}

}  // namespace pedigree::property
