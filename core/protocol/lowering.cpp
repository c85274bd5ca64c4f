#include "core/protocol/lowering.h"

#include <algorithm>
#include <utility>

#include "core/protocol/reveal.h"

namespace pedigree {
namespace {

using Operand = Condition::Operand;

Condition never() {
  return Condition::any({});
}

// The tests come first, so that a run that fails them is given up before any further one is looked for.
Condition andThen(std::vector<Condition> tests, Condition rest) {
  tests.push_back(std::move(rest));
  return Condition::all(std::move(tests));
}

class Lowering {
 public:
  using Claim = std::optional<Correspondence>;

  Lowering(const Protocol& protocol, const Goal& goal) : protocol_(protocol), goal_(goal) {}

  Claim operator()(const Secrecy& secrecy) const {
    return Correspondence{.premise = Condition::known({0, secrecy.value}), .conclusion = never()};
  }

  Claim operator()(const Agreement& agreement) const {
    const std::vector<Correspondence::Cause> partner{
        {agreement.partner, std::max<std::size_t>(agreement.partnerSteps, 1),
         Condition::all({Condition::equal({0, agreement.ours}, {1, agreement.theirs})}), agreement.injective}};
    return Correspondence{.conclusion = allOf(partner), .causes = partner};
  }

  Claim operator()(const Authenticity& authenticity) const {
    std::vector<Operand> steps;
    std::size_t runs = 0;
    for (const Authenticity::Action& action : authenticity.actions)
      steps.push_back({.run = action.ownStep ? 0 : ++runs, .step = action.ownStep.value_or(Condition::theAction)});
    Condition rest;
    for (std::size_t i = steps.size(); i-- > 0;) {
      std::vector<Condition> order;
      for (const auto& [first, second] : authenticity.order) {
        if (std::max(first, second) == i) order.push_back(Condition::earlier(steps[first], steps[second]));
      }
      rest = andThen(std::move(order), std::move(rest));
      const Authenticity::Action& action = authenticity.actions[i];
      if (action.ownStep) continue;
      const auto some = action.kind == Step::Kind::Send ? Condition::someSend : Condition::someReceive;
      rest = some({0, Term::name(authenticity.partner)}, {0, action.term}, std::move(rest));
    }
    return Correspondence{.conclusion = std::move(rest)};
  }

  Claim operator()(const Aliveness& aliveness) const {
    Correspondence claim;
    for (const std::string& agent : aliveness.roles) {
      std::vector<Condition> ways;
      for (std::size_t role = 0; role < protocol_.roles.size(); ++role) {
        if (protocol_.roles[role].isHelper) continue;
        Condition fits = isRunBy(agent, role);
        if (aliveness.sameAgents) fits = andThen({fits}, hasOurAgents(role));
        ways.push_back(Condition::someRun(role, 1, std::move(fits)));
      }
      claim.conclusion.parts.push_back(Condition::any(std::move(ways)));
    }
    return claim;
  }

  // Each link is tested as soon as both its roles have a run.
  Claim operator()(const Synchronisation& synchronisation) const {
    std::vector<Player> players{{goal_.role}};
    const auto join = [&](std::size_t role, std::size_t step) {
      const auto run = static_cast<std::size_t>(std::ranges::find(players, role, &Player::role) - players.begin());
      if (run == players.size()) players.push_back({role});
      players[run].steps = std::max(players[run].steps, step + 1);
      const Step& end = protocol_.roles[role].steps[step];
      return Operand{run, tuple({end.from, end.to, end.term}), step};
    };
    for (const Synchronisation::Link& link : synchronisation.links) {
      const Operand send = join(link.sender, link.sendStep);
      const Operand receive = join(link.receiver, link.receiveStep);
      std::vector<Condition>& tests = players[std::max(send.run, receive.run)].tests;
      tests.push_back(Condition::equal(send, receive));
      if (synchronisation.ordered) tests.push_back(Condition::before(send, receive));
    }
    if (players.front().steps > goal_.steps) return Correspondence{.conclusion = never()};
    Condition rest;
    for (; players.size() > 1; players.pop_back()) {
      Player& last = players.back();
      rest = Condition::someRun(last.role, last.steps, andThen(std::move(last.tests), std::move(rest)));
    }
    return Correspondence{.conclusion = andThen(std::move(players.front().tests), std::move(rest))};
  }

  Claim operator()(const Commitment& commitment) const {
    const Role& partner = protocol_.roles.at(commitment.partner);
    Correspondence claim{.conclusion = never()};
    for (std::size_t i = 0; i < partner.steps.size(); ++i) {
      if (partner.steps[i].kind != Step::Kind::Signal) continue;
      claim.conclusion.parts.push_back(
          Condition::someRun(commitment.partner, i + 1,
                             andThen({isRunBy(partner.name, commitment.partner)},
                                     Condition::equal({0, commitment.signal}, {1, partner.steps[i].term}))));
    }
    return claim;
  }

  // That some run gets there is asked of every goal, so this one asks nothing more.
  Claim operator()(const Reachability& /*reachability*/) const { return Correspondence{}; }
  Claim operator()(const Correspondence& correspondence) const { return correspondence; }

  template <typename Other>
  Claim operator()(const Other& /*property*/) const {
    return std::nullopt;
  }

 private:
  struct Player {
    std::size_t role = 0;
    std::size_t steps = 0;
    std::vector<Condition> tests;
  };

  // That run 1, which is of the role, belongs to whom the claimant takes for `agent`.
  [[nodiscard]] Condition isRunBy(const std::string& agent, std::size_t role) const {
    return Condition::equal({0, Term::name(agent)}, {1, Term::name(protocol_.roles[role].name)});
  }

  // That run 1, which is of the role, has the same set of agents as the claimant.
  [[nodiscard]] Condition hasOurAgents(std::size_t role) const {
    Condition each;
    for (const std::size_t run : {0U, 1U}) {
      for (const std::string& one : protocol_.roles[run == 0 ? goal_.role : role].cast) {
        Condition& some = each.parts.emplace_back(never());
        for (const std::string& other : protocol_.roles[run == 0 ? role : goal_.role].cast)
          some.parts.push_back(Condition::equal({run, Term::name(one)}, {1 - run, Term::name(other)}));
      }
    }
    return each;
  }

  const Protocol& protocol_;
  const Goal& goal_;
};

}  // namespace

std::optional<TraceFormula> lower(const Protocol& protocol, const Goal& goal) {
  std::optional<Correspondence> claim = std::visit(Lowering(protocol, goal), goal.property);
  if (!claim) return std::nullopt;
  TraceFormula formula{std::move(*claim), goal.unless};
  for (const Reveal& reveal : revealsOf(goal)) {
    if (reveal.extent == Reveal::Extent::GoalsRun) formula.revealed.push_back(reveal.term);
  }
  return formula;
}

bool isDueAtClaim(const Correspondence& claim) {
  return claim.others.empty() && !claim.learnt && claim.premise.kind == Condition::Kind::All &&
         claim.premise.parts.empty();
}

std::vector<Condition> linksTo(const Correspondence& claim, std::size_t cause) {
  const Condition& fits = claim.causes[cause].fits;
  std::vector<Condition> links;
  for (const Condition& part : fits.parts) {
    if (fits.kind == Condition::Kind::All && part.kind == Condition::Kind::Equal && part.operands[0].run == 0 &&
        part.operands[1].run == cause + 1)
      links.push_back(part);
  }
  return links;
}

}  // namespace pedigree
