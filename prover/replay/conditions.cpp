#include "prover/replay/conditions.h"

#include <algorithm>

namespace pedigree::replay {

bool isTrue(const Condition& condition, const std::vector<const ExecutedRun*>& scope, const Execution& execution) {
  const auto isPartTrue = [&](const Condition& part) { return isTrue(part, scope, execution); };
  const auto value = [&](std::size_t i) {
    return scope.at(condition.operands[i].run)->ground(condition.operands[i].term);
  };
  const auto moment = [&](std::size_t i) {
    return scope.at(condition.operands[i].run)->moments.at(condition.operands[i].step);
  };
  switch (condition.kind) {
    case Condition::Kind::All:
      return std::ranges::all_of(condition.parts, isPartTrue);
    case Condition::Kind::Any:
      return std::ranges::any_of(condition.parts, isPartTrue);
    case Condition::Kind::SomeRun:
      return std::ranges::any_of(execution.runs(), [&](const ExecutedRun& run) {
        std::vector<const ExecutedRun*> wider = scope;
        wider.push_back(&run);
        return run.roleIndex == condition.role && run.moments.size() >= condition.steps &&
               isTrue(condition.parts.front(), wider, execution);
      });
    case Condition::Kind::Equal:
      return value(0) == value(1);
    case Condition::Kind::Dishonest:
      return execution.universe().isDishonestAgent(value(0));
    case Condition::Kind::Honest:
      return execution.universe().isHonestAgent(value(0));
    case Condition::Kind::Before:
      return moment(0) <= moment(1);
    case Condition::Kind::Known:
      return execution.knowledge().derives(value(0));
    case Condition::Kind::Within:
      return execution.timeAt(moment(1)) - execution.timeAt(moment(0)) < execution.lifetime(condition.lifetime);
  }
  return false;
}

}  // namespace pedigree::replay
