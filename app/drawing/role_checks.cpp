#include "app/drawing/role_checks.h"

#include <algorithm>
#include <map>

namespace pedigree::gui {
namespace {

// An arrow has the place of the step that it draws.
std::map<std::string, std::size_t> statementsByLabel(const Protocol& protocol) {
  std::map<std::string, std::size_t> statements;
  for (std::size_t i = 0; i < protocol.statements.size(); ++i) {
    const Statement& statement = protocol.statements[i];
    if (!std::holds_alternative<Message>(statement.content)) continue;
    const Place place = statement.margin.place;
    for (const Role& role : protocol.roles) {
      for (const Step& step : role.steps) {
        if (isCommunication(step) && step.place.line == place.line && step.place.column == place.column)
          statements.emplace(step.label, i);
      }
    }
  }
  return statements;
}

std::string conditionOf(const Step& step) {
  std::string left = toString(step.term);
  std::string right = toString(step.pattern);
  if (step.pattern.is(Term::Kind::Name)) std::swap(left, right);  // A name reads best in front, as in a definition.
  return left + (step.kind == Step::Kind::Match ? " = " : " != ") + right;
}

}  // namespace

std::vector<RoleCheck> checksOf(const Protocol& protocol) {
  if (protocol.isNarration) return {};
  const auto isCheck = [](const Step& step) {
    return step.kind == Step::Kind::Mismatch || step.kind == Step::Kind::Match;
  };
  std::vector<RoleCheck> checks;
  for (std::size_t i = 0; i < protocol.roles.size(); ++i) {
    const Role& role = protocol.roles[i];
    if (!isOwnRole(protocol, i) || std::ranges::none_of(role.steps, isCheck)) continue;
    const auto lifeline =
        static_cast<std::size_t>(std::ranges::find(protocol.roleNames, role.name) - protocol.roleNames.begin());
    const std::map<std::string, std::size_t> statements = statementsByLabel(protocol);
    std::optional<std::size_t> after;
    for (const Step& step : role.steps) {
      if (isCommunication(step) && statements.contains(step.label)) after = statements.at(step.label);
      if (isCheck(step)) checks.push_back({role.isPrelude ? lifeline : i, after, conditionOf(step)});
    }
  }
  return checks;
}

}  // namespace pedigree::gui
