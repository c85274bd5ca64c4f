#include "app/window/dialogs/goal_menu.h"

#include <algorithm>

#include "app/window/editing/narration.h"
#include "app/window/editing/viewpoint.h"
#include "app/window/widgets/qt_text.h"
#include "core/notation/writer.h"

namespace pedigree::gui {
namespace {

using GoalKind = StatedGoal::Kind;

// The fresh values that a role has seen by the end. While the drawing has errors, that cannot be told: all of them.
std::vector<Term> valuesSeenBy(const Protocol& protocol, std::size_t role) {
  std::vector<Term> values;
  for (const Creation& creation : statementsOf<Creation>(protocol.statements)) {
    for (const std::string& name : creation.names) values.push_back(Term::name(name));
  }
  if (!protocol.isValid) return values;
  const Viewpoint view = viewpointAt(protocol, role, protocol.statements.size());
  std::erase_if(values, [&](const Term& v) {
    return std::ranges::count(view.made, v) + std::ranges::count(view.learnt, v) == 0;
  });
  return values;
}

std::string nameFor(const Protocol& protocol, const StatedGoal& goal) {
  std::set<std::string> taken;
  for (const StatedGoal& other : statementsOf<StatedGoal>(protocol.statements)) taken.insert(other.name);
  for (const Assertion& other : statementsOf<Assertion>(protocol.statements)) taken.insert(other.name);
  if (goal.partner.empty()) return unusedName(goal.role + "_keeps_" + goal.values.front().label(), taken);
  return unusedName(goal.role + (goal.kind == GoalKind::Authenticates ? "_authenticates_" : "_agrees_") + goal.partner,
                    taken);
}

void offerGoal(QMenu& menu, Session& session, StatedGoal goal) {
  const Protocol& protocol = *session.document().shown();
  goal.name = nameFor(protocol, goal);
  QAction* action = menu.addAction(toMenuText(toString(goal)), [&session, goal] {
    if (session.editShown("Add goal", [&](Definition& d) { appendToSpec(d, {goal}); })) session.chooseGoal(goal.name);
  });
  const auto isSame = [&](const StatedGoal& other) { return toString(other) == toString(goal); };
  action->setEnabled(std::ranges::none_of(statementsOf<StatedGoal>(protocol.statements), isSame));
}

void offerAgreements(QMenu& menu, Session& session, StatedGoal goal, const std::vector<Term>& shared) {
  offerGoal(menu, session, goal);
  for (const Term& value : shared) {
    goal.values = {value};
    offerGoal(menu, session, goal);
  }
  goal.values = shared;
  if (shared.size() > 1) offerGoal(menu, session, goal);
}

}  // namespace

void fillGoalMenu(QMenu& menu, Session& session) {
  if (const std::string obstacle = session.document().obstacleToSpec(); !obstacle.empty()) {
    menu.addAction(toMenuText(obstacle))->setEnabled(false);
    return;
  }
  const Protocol& protocol = *session.document().shown();
  const std::vector<std::string>& roles = protocol.roleNames;
  QMenu* secrecy = menu.addMenu("&Secrecy");
  QMenu* lasting = menu.addMenu("Secrecy after Keys &Leak");
  QMenu* agreement = menu.addMenu("A&greement");
  QMenu* injective = menu.addMenu("&Injective Agreement");
  QMenu* authenticity = menu.addMenu("&Authentication");
  for (std::size_t role = 0; role < roles.size(); ++role) {
    const std::vector<Term> seen = valuesSeenBy(protocol, role);
    for (const Term& value : seen) {
      offerGoal(*secrecy, session, {"", GoalKind::Secret, roles[role], "", {value}});
      offerGoal(*lasting, session, {"", GoalKind::SecretAfterLeak, roles[role], "", {value}});
    }
    for (std::size_t partner = 0; partner < roles.size(); ++partner) {
      if (partner == role) continue;
      std::vector<Term> shared = valuesSeenBy(protocol, partner);
      std::erase_if(shared, [&](const Term& value) { return std::ranges::count(seen, value) == 0; });
      offerAgreements(*agreement, session, {"", GoalKind::Agrees, roles[role], roles[partner]}, shared);
      offerAgreements(*injective, session, {"", GoalKind::AgreesInjectively, roles[role], roles[partner]}, shared);
      offerGoal(*authenticity, session, {"", GoalKind::Authenticates, roles[role], roles[partner]});
    }
  }
  for (QMenu* kind : {secrecy, lasting, agreement, injective, authenticity}) kind->setEnabled(!kind->isEmpty());
}

void removeGoal(Session& session, const std::string& name) {
  const auto isIt = [&](const Statement& statement) {
    const auto* goal = std::get_if<StatedGoal>(&statement.content);
    const auto* assertion = std::get_if<Assertion>(&statement.content);
    return (goal != nullptr && goal->name == name) || (assertion != nullptr && assertion->name == name);
  };
  if (!session.isFreeOf(session.document().obstacleToSpec())) return;
  if (session.editShown("Remove goal", [&](Definition& d) { std::erase_if(d.statements, isIt); })) return;
  session.document().refused("This goal is not stated here: it is inherited, or generated because none is stated.");
}

}  // namespace pedigree::gui
