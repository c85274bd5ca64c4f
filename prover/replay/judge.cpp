#include "prover/replay/judge.h"

#include <algorithm>
#include <map>
#include <set>

#include "core/bundle/evaluation.h"
#include "prover/replay/conditions.h"
#include "prover/replay/flaw.h"
#include "prover/replay/ground.h"

namespace pedigree::replay {
namespace {

// The run that plays each role in a synchronisation.
using Casting = std::map<std::size_t, const ExecutedRun*>;

class Judge {
 public:
  Judge(const Protocol& protocol, const Goal& goal, const Execution& execution)
      : protocol_(protocol),
        goal_(goal),
        execution_(execution),
        victim_(execution.victim()),
        claim_(execution.claimMoment()) {}

  bool operator()(const Secrecy& secrecy) const {
    return !execution_.knowledge().derives(victim_.ground(secrecy.value));
  }

  bool operator()(const Agreement& agreement) const {
    if (partnersBy(agreement, claim_) == 0) return false;
    for (std::size_t moment = 0; agreement.injective && moment <= execution_.lastMoment(); ++moment) {
      if (claimantsBy(agreement, moment) > partnersBy(agreement, moment)) return false;
    }
    return true;
  }

  bool operator()(const Authenticity& authenticity) const {
    Substitution values = victim_.values;
    for (const std::string& name : authenticity.unseen) values.erase(name);
    std::vector<std::size_t> moments;
    return placesRest(authenticity, moments, values);
  }

  bool operator()(const Aliveness& aliveness) const {
    const std::set<Term> ours(victim_.cast.begin(), victim_.cast.end());
    return std::ranges::all_of(aliveness.roles, [&](const std::string& role) {
      return std::ranges::any_of(execution_.runs(), [&](const ExecutedRun& run) {
        return run.agent == agentIn(role) && !run.role->isHelper && run.hasTaken(1, claim_) &&
               (!aliveness.sameAgents || std::set<Term>(run.cast.begin(), run.cast.end()) == ours);
      });
    });
  }

  bool operator()(const Synchronisation& synchronisation) const {
    return linksRest(synchronisation, 0, {{goal_.role, &victim_}});
  }

  bool operator()(const Commitment& commitment) const {
    const Term partner = agentIn(protocol_.roles.at(commitment.partner).name);
    const Term signal = victim_.ground(commitment.signal);
    for (const ExecutedRun& run : execution_.runs()) {
      if (run.roleIndex != commitment.partner || run.agent != partner) continue;
      for (std::size_t i = 0; run.hasTaken(i + 1, claim_); ++i) {
        const Step& step = run.role->steps[i];
        if (step.kind == Step::Kind::Signal && run.ground(step.term) == signal) return true;
      }
    }
    return false;
  }

  bool operator()(const Reachability& /*reachability*/) const { return true; }

  bool operator()(const Proposition& proposition) const {
    return evaluate(proposition, protocol_, execution_.trace()).value != Evaluation::Value::False;
  }

  // A conclusion that is false at the end was false all along.
  bool operator()(const Correspondence& correspondence) const {
    if (correspondence.learnt && !execution_.knowledge().derives(victim_.ground(*correspondence.learnt))) return true;
    return holdsOfAll(correspondence, {&victim_}) && hasOwnCauses(correspondence.causes);
  }

  template <typename Other>
  bool operator()(const Other& /*property*/) const {
    throw Flaw("this kind of goal cannot be judged on a trace");
  }

  [[nodiscard]] bool isExcused(const ExecutedRun& run) const {
    return goal_.unless && isTrue(*goal_.unless, {&run}, execution_);
  }

 private:
  using Causes = std::vector<Correspondence::Cause>;
  using Runs = std::vector<const ExecutedRun*>;

  [[nodiscard]] bool hasOwnCauses(const Causes& causes) const {
    if (std::ranges::none_of(causes, &Correspondence::Cause::isOwn)) return true;
    std::vector<Runs> claims;
    for (const ExecutedRun& run : execution_.runs()) {
      if (run.roleIndex == goal_.role && run.moments.size() >= goal_.steps && execution_.hasHonestCast(run))
        claims.push_back({&run});
    }
    return choosesCauses(causes, claims, 0);
  }

  // Each claim lists its run and then the runs chosen as its causes. Those before `next` have all of theirs.
  bool choosesCauses(const Causes& causes, std::vector<Runs>& claims, std::size_t next) const {
    if (next == claims.size()) return true;
    Runs& chosen = claims[next];
    const std::size_t position = chosen.size();
    if (position > causes.size()) return choosesCauses(causes, claims, next + 1);
    const Correspondence::Cause& cause = causes[position - 1];
    return std::ranges::any_of(execution_.runs(), [&](const ExecutedRun& run) {
      if (run.roleIndex != cause.role || run.moments.size() < cause.steps) return false;
      for (std::size_t i = 0; cause.isOwn && i < next; ++i) {
        if (claims[i][position] == &run) return false;
      }
      chosen.push_back(&run);
      const bool works = isTrue(cause.fits, chosen, execution_) && choosesCauses(causes, claims, next);
      chosen.pop_back();
      return works;
    });
  }

  [[nodiscard]] bool holdsOfAll(const Correspondence& correspondence,
                                const std::vector<const ExecutedRun*>& scope) const {
    if (scope.size() > correspondence.others.size())
      return !isTrue(correspondence.premise, scope, execution_) || isTrue(correspondence.conclusion, scope, execution_);
    const Correspondence::Other& next = correspondence.others[scope.size() - 1];
    return std::ranges::all_of(execution_.runs(), [&](const ExecutedRun& run) {
      std::vector<const ExecutedRun*> wider = scope;
      wider.push_back(&run);
      return run.roleIndex != next.role || run.moments.size() < next.steps || std::ranges::count(scope, &run) > 0 ||
             holdsOfAll(correspondence, wider);
    });
  }

  [[nodiscard]] Term agentIn(const std::string& role) const { return victim_.ground(Term::name(role)); }

  [[nodiscard]] std::ptrdiff_t partnersBy(const Agreement& agreement, std::size_t moment) const {
    const Term ours = victim_.ground(agreement.ours);
    return std::ranges::count_if(execution_.runs(), [&](const ExecutedRun& run) {
      return run.roleIndex == agreement.partner &&
             run.hasTaken(std::max<std::size_t>(agreement.partnerSteps, 1), moment) &&
             run.valueOf(agreement.theirs) == ours;
    });
  }

  [[nodiscard]] std::ptrdiff_t claimantsBy(const Agreement& agreement, std::size_t moment) const {
    const Term ours = victim_.ground(agreement.ours);
    return std::ranges::count_if(execution_.runs(), [&](const ExecutedRun& run) {
      return run.roleIndex == goal_.role && run.hasTaken(goal_.steps, moment) && execution_.hasHonestCast(run) &&
             !isExcused(run) && run.valueOf(agreement.ours) == ours;
    });
  }

  // The moments at which the action can have taken place, each with the values that this gives to the unseen names.
  [[nodiscard]] std::vector<std::pair<std::size_t, Substitution>> occurrences(const Authenticity& authenticity,
                                                                              const Authenticity::Action& action,
                                                                              const Substitution& values) const {
    if (action.ownStep) {
      if (!victim_.hasTaken(*action.ownStep + 1, claim_)) throw Flaw("the goal speaks of a step that comes after it");
      return {{victim_.moments[*action.ownStep], values}};
    }
    const Unknowns unseen{.names = {authenticity.unseen.begin(), authenticity.unseen.end()},
                          .admits = [](const std::string&, const Term&) { return true; }};
    for (const std::string& name : namesIn(action.term)) {
      if (!unseen.names.contains(name) && !victim_.valueOf(Term::name(name))) throw Flaw("the victim has no " + name);
    }
    std::vector<std::pair<std::size_t, Substitution>> found;
    for (const ExecutedRun& run : execution_.runs()) {
      if (run.agent != agentIn(authenticity.partner)) continue;
      for (std::size_t i = 0; run.hasTaken(i + 1, claim_); ++i) {
        const Step& step = run.role->steps[i];
        if (step.kind != action.kind) continue;
        for (Substitution& way : fits(action.term, run.ground(step.term), values, unseen)) {
          found.emplace_back(run.moments[i], std::move(way));
        }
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

  [[nodiscard]] bool joins(const Synchronisation::Link& link, const Casting& casting, bool ordered) const {
    const ExecutedRun& sender = *casting.at(link.sender);
    const ExecutedRun& receiver = *casting.at(link.receiver);
    if (!sender.hasTaken(link.sendStep + 1, claim_) || !receiver.hasTaken(link.receiveStep + 1, claim_)) return false;
    const auto envelope = [](const ExecutedRun& run, std::size_t index) {
      const Step& step = run.role->steps[index];
      return run.ground(tuple({step.from, step.to, step.term}));
    };
    // Two ends share a moment only if they are one step, and such a link asks only that the step was taken.
    return envelope(sender, link.sendStep) == envelope(receiver, link.receiveStep) &&
           (!ordered || sender.moments[link.sendStep] <= receiver.moments[link.receiveStep]);
  }

  // Whether the roles that have no run in `casting` can be given one so that the links from `next` on all hold.
  [[nodiscard]] bool linksRest(const Synchronisation& synchronisation, std::size_t next, const Casting& casting) const {
    if (next == synchronisation.links.size()) return true;
    const Synchronisation::Link& link = synchronisation.links[next];
    for (const std::size_t role : {link.sender, link.receiver}) {
      if (casting.contains(role)) continue;
      return std::ranges::any_of(execution_.runs(), [&](const ExecutedRun& run) {
        Casting extended = casting;
        extended.emplace(role, &run);
        return run.roleIndex == role && linksRest(synchronisation, next, extended);
      });
    }
    return joins(link, casting, synchronisation.ordered) && linksRest(synchronisation, next + 1, casting);
  }

  const Protocol& protocol_;
  const Goal& goal_;
  const Execution& execution_;
  const ExecutedRun& victim_;
  std::size_t claim_;
};

}  // namespace

bool goalHolds(const Protocol& protocol, const Goal& goal, const Execution& execution) {
  const Judge judge(protocol, goal, execution);
  return judge.isExcused(execution.victim()) || std::visit(judge, goal.property);
}

}  // namespace pedigree::replay
