#include "core/theory/obligation/authenticity.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/narration/projection.h"

namespace pedigree {
namespace {

Term originOf(const Term& term) {
  return Term::application("origin", term);
}

Term firstSenderOf(const Term& term) {
  return Term::application("actor", originOf(term));
}

Milestone milestone(std::string sentence, Formula formula, std::vector<ProofStep::Mark> marks, std::string fact) {
  return {.step = {.sentence = std::move(sentence), .marks = std::move(marks)},
          .formula = std::move(formula),
          .fact = std::move(fact)};
}

bool addsToClaim(const Authenticity& authenticity, std::size_t index) {
  const auto startsThere = [&](const std::pair<std::size_t, std::size_t>& pair) { return pair.first == index; };
  return !authenticity.actions[index].ownStep || std::ranges::any_of(authenticity.order, startsThere);
}

}  // namespace

Claimant claimantOf(const Protocol& protocol, const Goal& goal, const Authenticity& authenticity) {
  Claimant claimant{.role = &protocol.roles[goal.role], .authenticity = &authenticity};
  std::set<std::string> taken;
  for (const Role& role : protocol.roles) {
    for (const Symbol& symbol : role.symbols) taken.insert(symbol.name);
  }
  for (const Constant& constant : protocol.signature.constants) taken.insert(constant.name);
  for (const Symbol& symbol : claimant.role->symbols) claimant.constants.push_back({symbol.name, sortOf(symbol)});
  for (std::size_t i = 0; i < goal.steps; ++i) {
    const Step& step = claimant.role->steps[i];
    if (!isCommunication(step)) continue;
    claimant.own.actions.emplace(i, actionName(step.kind, step.label, taken));
    claimant.constants.push_back({claimant.own.actions.at(i).label(), Sort::Action});
  }
  for (const Authenticity::Action& action : authenticity.actions) {
    claimant.actions.push_back(action.ownStep ? claimant.own.actions.at(*action.ownStep)
                                              : actionName(action.kind, action.label, taken));
  }
  return claimant;
}

Formula claimFrom(const Claimant& claimant, std::size_t first) {
  const Authenticity& authenticity = *claimant.authenticity;
  std::vector<Variable> variables;
  std::vector<Formula> facts;
  std::set<std::string> names;
  for (std::size_t i = first; i < authenticity.actions.size(); ++i) {
    const Authenticity::Action& action = authenticity.actions[i];
    if (action.ownStep) continue;
    variables.push_back({claimant.actions[i].label(), Sort::Action});
    facts.push_back(actionFormula(action.kind, claimant.actions[i], Term::name(authenticity.partner), action.term));
    if (!authenticity.unseen.empty()) names.merge(namesIn(action.term));
  }
  for (const std::string& name : authenticity.unseen) {
    if (names.contains(name)) variables.push_back({name, Sort::Term});
  }
  for (const auto& [earlier, later] : authenticity.order) {
    if (earlier >= first) facts.push_back(atom("precedes", {claimant.actions[earlier], claimant.actions[later]}));
  }
  return exists(variables, conjunction(facts));
}

std::vector<Milestone> claimMilestones(const Claimant& claimant, const Checkpoint& checkpoint) {
  const Authenticity& authenticity = *claimant.authenticity;
  std::vector<Milestone> milestones;
  for (std::size_t i = authenticity.actions.size(); i-- > 0;) {
    if (!addsToClaim(authenticity, i)) continue;
    checkpoint.pass();
    const Authenticity::Action& action = authenticity.actions[i];
    const std::string& role = action.ownStep ? claimant.role->name : authenticity.partner;
    const std::string deed =
        fmt::format("{} {} message {}", role, action.kind == Step::Kind::Send ? "sent" : "received", action.label);
    const std::string when = milestones.empty() ? "before " + claimant.role->name + "'s last receive" : "before that";
    const std::string sentence = action.ownStep ? fmt::format("And that came after {}.", deed)
                                                : fmt::format("{}, {}, {}.", deed, toListString(action.term), when);
    milestones.push_back(milestone(sentence, claimFrom(claimant, i), {{role, action.label}}, ""));
    milestones.back().unaccounted = action.ownStep
                                        ? authenticity.partner + " acted only after " + deed
                                        : fmt::format("{} ({}) in its drawn place", deed, toListString(action.term));
  }
  return milestones;
}

Fact rationality(const Claimant& claimant, const TriggerTerm& trigger) {
  const std::string& role = claimant.role->name;
  return {.kind = Fact::Kind::Rationality,
          .name = rationalityName(trigger),
          .formula = negation(equal(firstSenderOf(trigger.seen), Term::name(role))),
          .meaning = fmt::format("{} is not itself the first to send {}.", role, toString(trigger.seen))};
}

std::vector<Milestone> originMilestones(const Claimant& claimant, const DesiredRun& run, const TriggerTerm& trigger) {
  const std::string& role = claimant.role->name;
  const Term& term = trigger.seen;
  const auto carries = [&](const Message& message) { return contains(message.content, trigger.drawn); };
  const auto first = std::ranges::find_if(run.messages, carries);
  const ProofStep::Mark made{first->from, std::to_string(first - run.messages.begin() + 1)};
  const ProofStep::Mark received{role, std::to_string(trigger.message + 1)};
  const Term receive = claimant.own.actions.at(stepAt(*claimant.role, {trigger.message, false}));
  const std::string fact = honestyName(trigger);
  const Fact rational = rationality(claimant, trigger);
  return {milestone(fmt::format("{} received {} in message {}.", role, toString(term), received.message),
                    atom("receiveIn", {receive, Term::name(role), term}), {received}, fact),
          milestone("So somebody was the first to send it, before that.", atom("precedes", {originOf(term), receive}),
                    {made, received}, fact),
          milestone("The attacker cannot make it, so that first sender is honest.",
                    atom("honest", {firstSenderOf(term)}), {made}, fact),
          milestone(fmt::format("It is not {}: this is the rationality condition.", role), rational.formula, {received},
                    rational.name),
          milestone(fmt::format("It is {}.", made.role),
                    atom("firstSendIn", {originOf(term), Term::name(made.role), term}), {made}, fact)};
}

}  // namespace pedigree
