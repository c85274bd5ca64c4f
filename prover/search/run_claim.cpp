#include "prover/search/run_claim.h"

#include <algorithm>

namespace pedigree::search {
namespace {

constexpr Index victim = 0;

Index narrowed(std::size_t value) {
  return static_cast<Index>(value);
}

class TermCompiler {
 public:
  TermCompiler(Model& model, std::size_t role) : model_(model), role_(role) {}

  std::vector<Index> operator()(const Secrecy& secrecy) const { return {ours(secrecy.value)}; }
  std::vector<Index> operator()(const Agreement& agreement) const {
    return {ours(agreement.ours), model_.compile(agreement.partner, agreement.theirs)};
  }
  std::vector<Index> operator()(const Commitment& commitment) const {
    return {ours(commitment.signal), ours(Term::name(model_.protocol().roles[commitment.partner].name))};
  }
  std::vector<Index> operator()(const Aliveness& aliveness) const {
    std::vector<Index> agents;
    agents.reserve(aliveness.roles.size());
    for (const std::string& role : aliveness.roles) agents.push_back(ours(Term::name(role)));
    return agents;
  }
  std::vector<Index> operator()(const Correspondence& correspondence) const {
    return {ours(correspondence.learnt.value_or(Term()))};
  }
  // One for each action, then the partner.
  std::vector<Index> operator()(const Authenticity& authenticity) const {
    std::vector<Index> terms;
    terms.reserve(authenticity.actions.size() + 1);
    for (const Authenticity::Action& action : authenticity.actions) terms.push_back(ours(action.term));
    terms.push_back(ours(Term::name(authenticity.partner)));
    return terms;
  }
  // Two for each link.
  std::vector<Index> operator()(const Synchronisation& synchronisation) const {
    std::vector<Index> envelopes;
    for (const Synchronisation::Link& link : synchronisation.links) {
      envelopes.push_back(envelope(link.sender, link.sendStep));
      envelopes.push_back(envelope(link.receiver, link.receiveStep));
    }
    return envelopes;
  }
  template <typename Other>
  std::vector<Index> operator()(const Other& /*property*/) const {
    return {};
  }

 private:
  [[nodiscard]] Index ours(const Term& term) const { return model_.compile(role_, term); }
  [[nodiscard]] Index envelope(std::size_t role, std::size_t index) const {
    const Step& step = model_.protocol().roles[role].steps[index];
    return model_.compile(role, tuple({step.from, step.to, step.term}));
  }

  Model& model_;
  std::size_t role_;
};

bool castIsAmong(Pattern& pattern, Index run, Index other) {
  return std::ranges::all_of(pattern.script(run).cast, [&](Index agent) {
    return std::ranges::any_of(pattern.script(other).cast,
                               [&](Index theirs) { return pattern.bindings().equal({agent, run}, {theirs, other}); });
  });
}

bool isRunBy(Pattern& pattern, Index run, Index agent) {
  return pattern.bindings().equal({pattern.script(run).agent, run}, {agent, victim});
}

}  // namespace

RunClaim::RunClaim(Model& model, const Goal& goal, Quarry quarry) : goal_(goal), quarry_(quarry) {
  for (const std::string& role : honestRolesOf(model.protocol(), goal))
    honest_.push_back(model.compile(goal.role, Term::name(role)));
  if (quarry == Quarry::Witness) return;
  terms_ = std::visit(TermCompiler(model, goal.role), goal.property);
  if (goal.unless) unless_ = model.compile(*goal.unless, {goal.role});
  if (const auto* correspondence = std::get_if<Correspondence>(&goal.property)) {
    std::vector<std::size_t> roles{goal.role};
    for (const Correspondence::Other& other : correspondence->others) roles.push_back(other.role);
    premise_ = model.compile(correspondence->premise, roles);
    conclusion_ = model.compile(correspondence->conclusion, roles);
  }
}

bool RunClaim::startVictim(Pattern& pattern) {
  const Index run = pattern.runCount();
  if (!pattern.addRun(narrowed(goal_.role))) return false;
  const auto makeHonest = [&](Index agent) { return pattern.bindings().makeAgent({agent, run}, Honesty::Honest); };
  return std::ranges::all_of(honest_, makeHonest) && pattern.extend(run, narrowed(goal_.steps));
}

bool RunClaim::startPremise(Pattern& pattern, const Correspondence& correspondence) {
  for (const auto& [role, steps, isClaimant] : correspondence.others) {
    scope_.push_back(pattern.runCount());
    if (quarry_ == Quarry::Twins ? !startVictim(pattern)
                                 : !pattern.addRun(narrowed(role)) || !pattern.extend(scope_.back(), narrowed(steps)))
      return false;
  }
  if (correspondence.learnt) {
    pattern.require({terms_[0], victim}, none);
    moment_ = pattern.needs().back().vertex;
  }
  return pattern.assume(premise_, scope_, none);
}

bool RunClaim::start(Pattern& pattern) {
  if (!startVictim(pattern)) return false;
  const auto* correspondence = std::get_if<Correspondence>(&goal_.property);
  if (correspondence != nullptr && quarry_ != Quarry::Witness) return startPremise(pattern, *correspondence);
  if (quarry_ == Quarry::Twins) return startVictim(pattern) && pattern.bindings().unify({terms_[0], 0}, {terms_[0], 1});
  const auto* secrecy = std::get_if<Secrecy>(&goal_.property);
  if (secrecy == nullptr || quarry_ == Quarry::Witness) return true;
  pattern.require({terms_[0], victim}, none);
  return true;
}

bool RunClaim::isExcused(Pattern& pattern) const {
  if (unless_.condition == nullptr) return false;
  Truth truth(pattern);
  return truth.isForced(unless_, {victim}) || (quarry_ == Quarry::Twins && truth.isForced(unless_, {1}));
}

bool RunClaim::holds(Pattern& pattern) {
  orderings_ = {};
  return check(pattern);
}

std::vector<Ordering> RunClaim::wouldHoldWith(Pattern& pattern) {
  orderings_ = {.mayAssume = true};
  return check(pattern) ? orderings_.assumed : std::vector<Ordering>{};
}

bool RunClaim::check(Pattern& pattern) {
  if (quarry_ == Quarry::Witness) return false;
  const Property& property = goal_.property;
  if (const auto* agreement = std::get_if<Agreement>(&property)) return check(pattern, *agreement);
  if (const auto* aliveness = std::get_if<Aliveness>(&property)) return check(pattern, *aliveness);
  if (const auto* commitment = std::get_if<Commitment>(&property)) return check(pattern, *commitment);
  if (conclusion_.condition != nullptr) {
    Truth truth(pattern, moment_, orderings_);
    const bool isForced = truth.isForced(conclusion_, scope_);
    delays_ = truth.delays();
    orderings_ = truth.orderings();
    return isForced;
  }
  if (const auto* authenticity = std::get_if<Authenticity>(&property)) {
    chosen_.assign(authenticity->actions.size(), none);
    return place(pattern, *authenticity, 0);
  }
  if (const auto* synchronisation = std::get_if<Synchronisation>(&property)) {
    chosen_.assign(pattern.model().scripts().size(), none);
    chosen_[goal_.role] = victim;
    return link(pattern, *synchronisation, 0);
  }
  return false;
}

bool RunClaim::check(Pattern& pattern, const Agreement& agreement) const {
  std::size_t partners = 0;
  for (Index run = 0; run < pattern.runCount(); ++run) {
    const Run& partner = pattern.runs()[run];
    if (partner.role != agreement.partner || partner.length < std::max<std::size_t>(agreement.partnerSteps, 1))
      continue;
    if (pattern.bindings().equal({terms_[0], victim}, {terms_[1], run})) ++partners;
  }
  return partners >= (quarry_ == Quarry::Twins ? 2U : 1U);
}

bool RunClaim::check(Pattern& pattern, const Aliveness& aliveness) const {
  return std::ranges::all_of(terms_, [&](Index agent) {
    for (Index run = 0; run < pattern.runCount(); ++run) {
      const Run& witness = pattern.runs()[run];
      if (witness.length == 0 || pattern.model().protocol().roles[witness.role].isHelper) continue;
      if (!isRunBy(pattern, run, agent)) continue;
      if (!aliveness.sameAgents || (castIsAmong(pattern, run, victim) && castIsAmong(pattern, victim, run)))
        return true;
    }
    return false;
  });
}

bool RunClaim::check(Pattern& pattern, const Commitment& commitment) const {
  for (Index run = 0; run < pattern.runCount(); ++run) {
    if (pattern.runs()[run].role != commitment.partner || !isRunBy(pattern, run, terms_[1])) continue;
    for (Index step = 0; step < pattern.runs()[run].length; ++step) {
      const Script::Line& line = pattern.script(run).steps[step];
      if (line.kind == Step::Kind::Signal && pattern.bindings().equal({line.term, run}, {terms_[0], victim}))
        return true;
    }
  }
  return false;
}

bool RunClaim::place(Pattern& pattern, const Authenticity& authenticity, std::size_t next) {
  if (next == authenticity.actions.size()) return true;
  const Authenticity::Action& action = authenticity.actions[next];
  const auto placeAt = [&](Index vertex) {
    chosen_[next] = vertex;
    const std::size_t kept = orderings_.assumed.size();
    const auto isKept = [&](const std::pair<std::size_t, std::size_t>& pair) {
      return std::max(pair.first, pair.second) != next ||
             orderings_.allow(pattern.order(), {chosen_[pair.first], chosen_[pair.second]});
    };
    if (std::ranges::all_of(authenticity.order, isKept) && place(pattern, authenticity, next + 1)) return true;
    orderings_.assumed.resize(kept);
    return false;
  };
  if (action.ownStep) return placeAt(pattern.vertexOf(victim, narrowed(*action.ownStep)));
  for (Index run = 0; run < pattern.runCount(); ++run) {
    if (!isRunBy(pattern, run, terms_.back())) continue;
    for (Index step = 0; step < pattern.runs()[run].length; ++step) {
      const Script::Line& line = pattern.script(run).steps[step];
      const Bindings::Mark before = pattern.bindings().mark();
      const bool isPlaced = line.kind == action.kind &&
                            pattern.bindings().fits({terms_[next], victim}, {line.term, run}) &&
                            placeAt(pattern.vertexOf(run, step));
      pattern.bindings().undo(before);
      if (isPlaced) return true;
    }
  }
  return false;
}

bool RunClaim::link(Pattern& pattern, const Synchronisation& synchronisation, std::size_t next) {
  if (next == synchronisation.links.size()) return true;
  const Synchronisation::Link& wanted = synchronisation.links[next];
  const std::size_t uncast = chosen_[wanted.sender] == none ? wanted.sender : wanted.receiver;
  if (chosen_[uncast] == none) {
    for (Index run = 0; run < pattern.runCount(); ++run) {
      chosen_[uncast] = run;
      if (pattern.runs()[run].role == uncast && link(pattern, synchronisation, next)) return true;
    }
    chosen_[uncast] = none;
    return false;
  }
  const Index sender = chosen_[wanted.sender];
  const Index receiver = chosen_[wanted.receiver];
  if (pattern.runs()[sender].length <= wanted.sendStep || pattern.runs()[receiver].length <= wanted.receiveStep)
    return false;
  if (!pattern.bindings().equal({terms_[2 * next], sender}, {terms_[(2 * next) + 1], receiver})) return false;
  const Ordering ordering{pattern.vertexOf(sender, narrowed(wanted.sendStep)),
                          pattern.vertexOf(receiver, narrowed(wanted.receiveStep))};
  const std::size_t kept = orderings_.assumed.size();
  const bool isInOrder =
      !synchronisation.ordered || ordering.first == ordering.second || orderings_.allow(pattern.order(), ordering);
  if (isInOrder && link(pattern, synchronisation, next + 1)) return true;
  orderings_.assumed.resize(kept);
  return false;
}

}  // namespace pedigree::search
