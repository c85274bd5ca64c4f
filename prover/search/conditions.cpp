#include "prover/search/conditions.h"

#include <algorithm>

namespace pedigree::search {

bool Conditions::isForced(const Test& test) {
  switch (test.condition->kind) {
    case Condition::Kind::All:
      return areForced(test.parts);
    case Condition::Kind::Any:
      return std::ranges::any_of(test.parts, [&](const Test& part) { return isForced(part); });
    case Condition::Kind::SomeRun:
      return hasRun(test);
    case Condition::Kind::SomeSend:
      return hasAction(test, Step::Kind::Send);
    case Condition::Kind::SomeReceive:
      return hasAction(test, Step::Kind::Receive);
    case Condition::Kind::Equal:
      return bindings_.equal(termOf(test, 0), termOf(test, 1));
    case Condition::Kind::Different:  // Two runs of a pattern are two runs in each of its executions.
      return termOf(test, 0).run != termOf(test, 1).run;
    case Condition::Kind::Dishonest:
      return bindings_.honesty(bindings_.resolve(termOf(test, 0))) == Honesty::Dishonest;
    case Condition::Kind::Honest:
      return bindings_.honesty(bindings_.resolve(termOf(test, 0))) == Honesty::Honest;
    case Condition::Kind::Before:
    case Condition::Kind::Earlier: {
      const Ordering steps = stepsOf(test);
      if (steps.first == steps.second) return test.condition->kind == Condition::Kind::Before;
      return orderings_.allow(pattern_.order(), steps);
    }
    case Condition::Kind::Known:
      if (!known_) known_.emplace(attackersHoldings(pattern_, moment_));
      return known_->canBuild(termOf(test, 0));
    case Condition::Kind::Within:
      return isWithin(test);
  }
  return false;
}

Ref Conditions::termOf(const Test& test, std::size_t operand) const {
  return {test.terms[operand], scope_[test.condition->operands[operand].run]};
}

Ordering Conditions::stepsOf(const Test& test) const {
  const auto vertex = [&](const Condition::Operand& operand) {
    const bool isAction = operand.step == Condition::theAction;
    return pattern_.vertexOf(scope_[operand.run],
                             isAction ? actions_.at(operand.run) : static_cast<Index>(operand.step));
  };
  return {vertex(test.condition->operands[0]), vertex(test.condition->operands[1])};
}

bool Conditions::areForced(const std::vector<Test>& tests) {
  const std::size_t assumed = orderings_.assumed.size();
  if (std::ranges::all_of(tests, [&](const Test& test) { return isForced(test); })) return true;
  orderings_.assumed.resize(assumed);
  return false;
}

bool Conditions::isForcedOf(Index run, const Test& quantifier) {
  scope_.push_back(run);
  const bool forced = isForced(quantifier.parts.front());
  scope_.pop_back();
  return forced;
}

bool Conditions::hasRun(const Test& test) {
  for (Index run = 0; run < pattern_.runCount(); ++run) {
    const Run& candidate = pattern_.runs()[run];
    if (candidate.role == test.condition->role && candidate.length >= test.condition->steps && isForcedOf(run, test))
      return true;
  }
  return false;
}

bool Conditions::hasAction(const Test& test, Step::Kind kind) {
  actions_.resize(std::max(actions_.size(), scope_.size() + 1));
  for (Index run = 0; run < pattern_.runCount(); ++run) {
    const Script& script = pattern_.script(run);
    if (!bindings_.equal({script.agent, run}, termOf(test, 0))) continue;
    for (Index step = 0; step < pattern_.runs()[run].length; ++step) {
      if (script.steps[step].kind != kind) continue;
      actions_[scope_.size()] = step;
      const Bindings::Mark before = bindings_.mark();
      const bool forced = bindings_.fits(termOf(test, 1), {script.steps[step].term, run}) && isForcedOf(run, test);
      bindings_.undo(before);
      if (forced) return true;
    }
  }
  return false;
}

bool Conditions::isWithin(const Test& test) {
  const auto [first, second] = stepsOf(test);
  const Delay delay{first, second, test.lifetime};
  if (!mayKeepTime(pattern_, {delay})) return true;
  delays_.push_back(delay);
  return false;
}

}  // namespace pedigree::search
