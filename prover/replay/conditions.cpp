#include "prover/replay/conditions.h"

#include <algorithm>
#include <map>

#include "prover/replay/flaw.h"
#include "prover/replay/ground.h"

namespace pedigree::replay {
namespace {

// What the quantifiers around a condition have chosen.
class Valuation {
 public:
  Valuation(std::vector<const ExecutedRun*> scope, const Execution& execution, std::size_t moment)
      : execution_(&execution), moment_(moment), scope_(std::move(scope)) {}

  [[nodiscard]] bool isTrue(const Condition& condition) const {
    const auto isPartTrue = [&](const Condition& part) { return isTrue(part); };
    const auto value = [&](std::size_t i) { return valueOf(condition.operands[i]); };
    const auto moment = [&](std::size_t i) { return momentOf(condition.operands[i]); };
    switch (condition.kind) {
      case Condition::Kind::All:
        return std::ranges::all_of(condition.parts, isPartTrue);
      case Condition::Kind::Any:
        return std::ranges::any_of(condition.parts, isPartTrue);
      case Condition::Kind::SomeRun:
        return std::ranges::any_of(execution_->runs(), [&](const ExecutedRun& run) {
          return run.roleIndex == condition.role && run.hasTaken(condition.steps, moment_) &&
                 with(run).isTrue(condition.parts.front());
        });
      case Condition::Kind::SomeSend:
        return hasAction(condition, Step::Kind::Send);
      case Condition::Kind::SomeReceive:
        return hasAction(condition, Step::Kind::Receive);
      case Condition::Kind::Equal:
        return value(0) == value(1);
      case Condition::Kind::Different:
        return scope_.at(condition.operands[0].run) != scope_.at(condition.operands[1].run);
      case Condition::Kind::Dishonest:
        return execution_->universe().isDishonestAgent(value(0));
      case Condition::Kind::Honest:
        return execution_->universe().isHonestAgent(value(0));
      case Condition::Kind::Before:
        return moment(0) <= moment(1);
      case Condition::Kind::Earlier:
        return moment(0) < moment(1);
      case Condition::Kind::Known:
        return execution_->knowledge().derives(value(0));
      case Condition::Kind::Within:
        return execution_->timeAt(moment(1)) - execution_->timeAt(moment(0)) < execution_->lifetime(condition.lifetime);
    }
    return false;
  }

 private:
  [[nodiscard]] Valuation with(const ExecutedRun& run) const {
    Valuation wider = *this;
    wider.scope_.push_back(&run);
    return wider;
  }

  [[nodiscard]] const Substitution& valuesOf(const ExecutedRun& run) const {
    const auto found = withWildcards_.find(&run);
    return found == withWildcards_.end() ? run.values : found->second;
  }

  [[nodiscard]] Term valueOf(const Condition::Operand& operand) const {
    const ExecutedRun& run = *scope_.at(operand.run);
    const Term value = run.ground(operand.term);
    return withWildcards_.contains(&run) ? normalised(substitute(operand.term, valuesOf(run))) : value;
  }

  [[nodiscard]] std::size_t momentOf(const Condition::Operand& operand) const {
    const std::size_t step = operand.step == Condition::theAction ? actions_.at(operand.run) : operand.step;
    const std::vector<std::size_t>& moments = scope_.at(operand.run)->moments;
    if (step >= moments.size()) throw Flaw("the goal speaks of a step that has not been taken");
    return moments[step];
  }

  [[nodiscard]] Unknowns wildcardsIn(const Term& pattern, const ExecutedRun& owner) const {
    Unknowns wildcards{.admits = [](const std::string&, const Term&) { return true; }};
    for (const std::string& name : namesIn(pattern)) {
      if (findSymbol(*owner.role, name) == nullptr) {
        if (findConstant(execution_->protocol().signature, name) == nullptr) wildcards.names.insert(name);
      } else if (!owner.values.contains(name)) {
        throw Flaw("a run of " + owner.role->name + " has no value for " + name);
      }
    }
    return wildcards;
  }

  [[nodiscard]] bool hasAction(const Condition& condition, Step::Kind kind) const {
    const Term agent = valueOf(condition.operands[0]);
    const Term& pattern = condition.operands[1].term;
    const ExecutedRun& owner = *scope_.at(condition.operands[1].run);
    const Unknowns wildcards = wildcardsIn(pattern, owner);
    for (const ExecutedRun& run : execution_->runs()) {
      if (run.agent != agent || run.role->disclosure != Role::Disclosure::None) continue;
      for (std::size_t i = 0; run.hasTaken(i + 1, moment_); ++i) {
        if (run.role->steps[i].kind != kind) continue;
        for (Substitution& way : fits(pattern, run.ground(run.role->steps[i].term), valuesOf(owner), wildcards)) {
          Valuation wider = with(run);
          wider.actions_[scope_.size()] = i;
          wider.withWildcards_[&owner] = std::move(way);
          if (wider.isTrue(condition.parts.front())) return true;
        }
      }
    }
    return false;
  }

  const Execution* execution_;
  std::size_t moment_;
  std::vector<const ExecutedRun*> scope_;
  std::map<std::size_t, std::size_t> actions_;  // the step that has brought each of these runs into scope
  std::map<const ExecutedRun*, Substitution> withWildcards_;
};

}  // namespace

bool isTrue(const Condition& condition, const std::vector<const ExecutedRun*>& scope, const Execution& execution,
            std::size_t moment) {
  return Valuation(scope, execution, moment).isTrue(condition);
}

}  // namespace pedigree::replay
