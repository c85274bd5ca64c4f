#include "app/window/dialogs/goal_menu.h"

#include <algorithm>

#include "app/window/dialogs/spec_form.h"
#include "app/window/widgets/qt_text.h"
#include "core/derivation/editing/narration.h"
#include "core/derivation/editing/viewpoint.h"
#include "core/notation/writer.h"
#include "core/protocol/level.h"

namespace pedigree::gui {
namespace {

using GoalKind = StatedGoal::Kind;

// The fresh values that a role has seen by the end. While the drawing has errors, that cannot be told: all of them.
std::vector<Term> valuesSeenBy(const Protocol& protocol, std::size_t role) {
  std::vector<Term> values;
  for (const Creation& creation : statementsOf<Creation>(protocol.statements)) {
    if (creation.span != Creation::Span::Run) continue;
    for (const std::string& name : creation.names) values.push_back(Term::name(name));
  }
  if (!protocol.isValid || levelOf(protocol.statements) == Level::Requirements) return values;
  const Viewpoint view = viewpointAt(protocol, role, protocol.statements.size());
  std::erase_if(values, [&](const Term& v) {
    return std::ranges::count(view.made, v) + std::ranges::count(view.learnt, v) == 0;
  });
  return values;
}

// The `let` names of hashes and powers, which is how a key exchange makes its keys; or else (g^x)^y.
std::vector<Term> derivedKeys(const Protocol& protocol) {
  std::vector<Term> keys;
  for (const Abbreviation& let : statementsOf<Abbreviation>(protocol.statements)) {
    if (let.value.is(Term::Kind::Application) || let.value.is(Term::Kind::Power)) keys.push_back(Term::name(let.name));
  }
  std::set<Term> halves;
  for (const Message& message : statementsOf<Message>(protocol.statements)) {
    for (const Term& part : subterms(message.content)) {
      if (part.is(Term::Kind::Power) && part.left().is(Term::Kind::Name)) halves.insert(part);
    }
  }
  if (keys.empty() && halves.size() == 2) keys.push_back(Term::power(*halves.begin(), halves.rbegin()->right()));
  return keys;
}

std::string wordFor(const Term& value) {
  return value.label().empty() ? "key" : value.label();
}

std::string stemOf(const StatedGoal& goal) {
  if (goal.kind == GoalKind::Anonymous) return goal.isPassive ? "_unheard" : "_anonymous";
  if (goal.kind == GoalKind::Deniable) return "_denies_" + goal.partner;
  if (goal.kind == GoalKind::Indistinguishable)
    return (goal.isPassive ? "_overheard_" : "_random_") + wordFor(goal.values.front());
  if (goal.kind == GoalKind::Authenticates) return "_authenticates_" + goal.partner;
  if (goal.kind == GoalKind::Confirms) return "_confirms_" + wordFor(goal.values.front());
  if (!goal.partner.empty()) return "_agrees_" + goal.partner;
  if (goal.isPassive) return "_hides_" + wordFor(goal.values.front());
  const char* finding = goal.kind == GoalKind::Fresh ? "_fresh_" : "_recent_";
  return (goal.kind == GoalKind::Fresh || goal.kind == GoalKind::Recent ? finding : "_keeps_") +
         wordFor(goal.values.front());
}

void offerGoal(QMenu& menu, Session& session, StatedGoal goal) {
  const Protocol& protocol = *session.document().shown();
  goal.name = nameFor(protocol, goal);
  QAction* action = menu.addAction(toMenuText(toString(goal)), [&session, goal] {
    const std::size_t before = session.document().shown()->goals.size();
    if (!session.editShown("Add goal", [&](Definition& d) { appendToSpec(d, {goal}); })) return;
    session.chooseGoal(goal.name);
    if (const Protocol* now = session.document().shown(); now->isValid && now->goals.size() <= before)
      session.said("A protocol that states a goal gets no generated ones. Add Goal offers them all.");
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

const Creation* creationIn(const std::vector<Creation>& creations, const Term& value) {
  const auto found = std::ranges::find_if(
      creations, [&](const Creation& one) { return std::ranges::count(one.names, value.label()) > 0; });
  return &*found;
}

// The goals about a session key or nonce that another role makes, and the confirmation of any key.
void offerKeyGoals(QMenu& menu, Session& session) {
  const Protocol& protocol = *session.document().shown();
  const std::vector<std::string>& roles = protocol.roleNames;
  QMenu* confirmation = menu.addMenu("Key &Confirmation");
  QMenu* freshness = menu.addMenu("&Freshness");
  QMenu* recentness = menu.addMenu("&Recentness");
  const std::vector<Creation> creations = statementsOf<Creation>(protocol.statements);
  for (std::size_t role = 0; role < roles.size(); ++role) {
    for (const Term& value : valuesSeenBy(protocol, role)) {
      const Creation* creation = creationIn(creations, value);
      for (std::size_t partner = 0; creation->isKey && partner < roles.size(); ++partner) {
        if (partner != role && std::ranges::count(valuesSeenBy(protocol, partner), value) > 0)
          offerGoal(*confirmation, session, {"", GoalKind::Confirms, roles[role], roles[partner], {value}});
      }
      if (creation->isTime || creation->role == roles[role]) continue;
      offerGoal(*freshness, session, {"", GoalKind::Fresh, roles[role], "", {value}});
      for (const Lifetimes& line : statementsOf<Lifetimes>(protocol.statements)) {
        for (const std::string& lifetime : line.names)
          offerGoal(*recentness, session, {"", GoalKind::Recent, roles[role], "", {value}, lifetime});
      }
    }
  }
  for (QMenu* kind : {confirmation, freshness, recentness}) kind->setEnabled(!kind->isEmpty());
}

// A timestamp is no secret.
std::vector<Term> withoutTimes(std::vector<Term> values, const std::vector<Creation>& creations) {
  std::erase_if(values, [&](const Term& value) { return creationIn(creations, value)->isTime; });
  return values;
}

void offerAgainstBothAttackers(QMenu& menu, Session& session, StatedGoal goal) {
  offerGoal(menu, session, goal);
  goal.isPassive = true;
  offerGoal(menu, session, goal);
}

void offerPrivacyGoals(QMenu& menu, Session& session, bool hasMessages) {
  const Protocol& protocol = *session.document().shown();
  const std::vector<Creation> creations = statementsOf<Creation>(protocol.statements);
  QMenu* randomness = menu.addMenu("Indistinguisha&bility");
  QMenu* anonymity = menu.addMenu("Anon&ymity");
  QMenu* deniability = menu.addMenu("&Deniability");
  for (std::size_t index = 0; hasMessages && index < protocol.roleNames.size(); ++index) {
    const std::string& role = protocol.roleNames[index];
    std::vector<Term> values = derivedKeys(protocol);
    std::ranges::copy(withoutTimes(valuesSeenBy(protocol, index), creations), std::back_inserter(values));
    for (const Term& value : values)
      offerAgainstBothAttackers(*randomness, session, {"", GoalKind::Indistinguishable, role, "", {value}});
    offerAgainstBothAttackers(*anonymity, session, {"", GoalKind::Anonymous, role});
    for (const std::string& peer : protocol.roleNames) {
      if (peer != role) offerGoal(*deniability, session, {"", GoalKind::Deniable, role, peer});
    }
  }
  for (QMenu* kind : {randomness, anonymity, deniability}) kind->setEnabled(!kind->isEmpty());
}

// The long-term keys that the drawing uses, and the roles' `own` secrets.
std::vector<Term> longTermSecretsOf(const Protocol& protocol) {
  std::set<Term> secrets;
  const Substitution abbreviations = abbreviationsOf(protocol.statements);
  for (const Message& message :
       protocol.isValid ? statementsOf<Message>(protocol.statements) : std::vector<Message>{}) {
    for (const Term& part : subterms(substitute(message.content, abbreviations))) {
      if (isLongTermKey(part)) secrets.insert(part);
      if (part.is(Term::Kind::PublicKey)) secrets.insert(Term::privateKey(part.left()));
    }
  }
  for (const Creation& creation : statementsOf<Creation>(protocol.statements)) {
    if (creation.span != Creation::Span::Agent) continue;
    for (const std::string& name : creation.names) secrets.insert(Term::name(name));
  }
  return {secrets.begin(), secrets.end()};
}

std::vector<Term> secretsOf(const Protocol& protocol, std::size_t role) {
  std::vector<Term> secrets = withoutTimes(valuesSeenBy(protocol, role), statementsOf<Creation>(protocol.statements));
  std::ranges::copy(derivedKeys(protocol), std::back_inserter(secrets));
  return secrets;
}

std::vector<Term> valuesSharedBy(const Protocol& protocol, std::size_t role, std::size_t partner) {
  const std::vector<Term> seen = valuesSeenBy(protocol, role);
  std::vector<Term> shared = valuesSeenBy(protocol, partner);
  std::erase_if(shared, [&](const Term& value) { return std::ranges::count(seen, value) == 0; });
  return shared;
}

void offerGoalsThough(QMenu& menu, Session& session, const Term& secret) {
  const Protocol& protocol = *session.document().shown();
  const std::vector<std::string>& roles = protocol.roleNames;
  const Proviso proviso{.thoughLeaked = {secret}};
  for (std::size_t role = 0; role < roles.size(); ++role) {
    for (const Term& value : secretsOf(protocol, role))
      offerGoal(menu, session, {"", GoalKind::Secret, roles[role], "", {value}, "", proviso});
    for (std::size_t other = 0; other < roles.size(); ++other) {
      if (other == role) continue;
      const std::vector<Term> shared = valuesSharedBy(protocol, role, other);
      offerGoal(menu, session, {"", GoalKind::Agrees, roles[role], roles[other], shared, "", proviso});
      offerGoal(menu, session, {"", GoalKind::Authenticates, roles[role], roles[other], {}, "", proviso});
    }
  }
}

// Each key has nearly as many entries as the rest of the menu, so they are made when they are asked for.
void offerStolenKeys(QMenu& menu, Session& session) {
  for (const Term& secret : longTermSecretsOf(*session.document().shown())) {
    QMenu* goals = menu.addMenu(toMenuText(toString(secret)));
    QObject::connect(goals, &QMenu::aboutToShow, goals, [goals, &session, secret] {
      if (goals->isEmpty()) offerGoalsThough(*goals, session, secret);
    });
  }
  menu.setEnabled(!menu.isEmpty());
}

// A goal about steps names its own variables there, and one about privacy takes none.
bool hasProvisoOnRoles(const StatedGoal& goal) {
  return goal.steps.empty() && goal.kind != GoalKind::Anonymous && goal.kind != GoalKind::Indistinguishable &&
         goal.kind != GoalKind::Deniable;
}

Proviso& provisoOf(Statement& statement) {
  auto* goal = std::get_if<StatedGoal>(&statement.content);
  return goal != nullptr ? goal->proviso : std::get<Message>(statement.content).proviso;
}

void offerProviso(QMenu& menu, Session& session, std::size_t index, const std::string& text, bool isOn,
                  const Proviso& changed) {
  QAction* action = menu.addAction(toMenuText(text), [&session, index, changed] {
    session.editShown("Change proviso", [&](Definition& d) { provisoOf(d.statements[index]) = changed; });
  });
  action->setCheckable(true);
  action->setChecked(isOn);
}

// A goal without a list assumes everybody honest, and a guard only its ends. Those are honest whatever the list says.
void fillHonesty(QMenu& menu, Session& session, std::size_t index, Statement statement) {
  const std::vector<std::string>& roles = session.document().shown()->roleNames;
  const auto* goal = std::get_if<StatedGoal>(&statement.content);
  const auto* guard = std::get_if<Message>(&statement.content);
  const std::set<std::string> ends =
      goal != nullptr ? std::set{goal->role, goal->partner} : std::set{guard->from, guard->to};
  Proviso proviso = provisoOf(statement);
  const std::vector<std::string> honest = goal != nullptr && proviso.honest.empty() ? roles : proviso.honest;
  const auto isHonest = [&](const std::string& role) {
    return ends.contains(role) || std::ranges::count(honest, role) > 0;
  };
  for (const std::string& role : roles) {
    proviso.honest = roles;
    std::erase_if(proviso.honest, [&](const std::string& other) { return isHonest(other) == (other == role); });
    if (proviso.honest.size() == (goal != nullptr ? roles.size() : ends.size())) proviso.honest.clear();
    offerProviso(menu, session, index, role, isHonest(role), proviso);
    menu.actions().back()->setEnabled(!ends.contains(role));
  }
}

// A secret leaks at any time or later, so choosing one of these takes back the other.
void fillReveals(QMenu& menu, Session& session, std::size_t index, const Proviso& old, bool isLater) {
  const Protocol& protocol = *session.document().shown();
  std::vector<Term> secrets = longTermSecretsOf(protocol);
  for (const Creation& creation : statementsOf<Creation>(protocol.statements)) {
    if (creation.span != Creation::Span::Run || creation.isTime) continue;
    for (const std::string& name : creation.names) secrets.push_back(Term::name(name));
  }
  for (const Term& secret : secrets) {
    Proviso changed = old;
    std::vector<Term>& list = isLater ? changed.thoughLeakedLater : changed.thoughLeaked;
    const bool isOn = std::erase(list, secret) > 0;
    if (!isOn) list.push_back(secret);
    std::erase(isLater ? changed.thoughLeaked : changed.thoughLeakedLater, secret);
    std::erase(changed.unlessLeaked, secret);
    offerProviso(menu, session, index, toString(secret), isOn, changed);
  }
  menu.setEnabled(!menu.isEmpty());
}

// Tells the user why, if the shown definition has no such line to change.
std::optional<std::size_t> statementOfGoal(Session& session, const std::string& name) {
  if (!session.isFreeOf(session.document().obstacleToSpec())) return std::nullopt;
  const std::vector<Statement>& statements = session.document().shownDefinition()->statements;
  for (std::size_t i = 0; i < statements.size(); ++i) {
    const auto* goal = std::get_if<StatedGoal>(&statements[i].content);
    const auto* assertion = std::get_if<Assertion>(&statements[i].content);
    if ((goal != nullptr && goal->name == name) || (assertion != nullptr && assertion->name == name)) return i;
  }
  session.document().refused("This goal is not stated here: it is inherited, or generated because none is stated.");
  return std::nullopt;
}

}  // namespace

std::string nameFor(const Protocol& protocol, const StatedGoal& goal) {
  std::set<std::string> taken;
  for (const StatedGoal& other : statementsOf<StatedGoal>(protocol.statements)) taken.insert(other.name);
  for (const Assertion& other : statementsOf<Assertion>(protocol.statements)) taken.insert(other.name);
  return unusedName(goal.role + stemOf(goal), taken);
}

void addProvisoEntries(QMenu& menu, Session& session, std::size_t statement) {
  Statement old = session.document().shownDefinition()->statements[statement];
  fillHonesty(*menu.addMenu("Assumed H&onest"), session, statement, old);
  QMenu* excuses = menu.addMenu("Un&less a Secret Leaks");
  for (const Compromise& leak : statementsOf<Compromise>(session.document().shown()->statements)) {
    Proviso changed = provisoOf(old);
    const bool isOn = std::erase(changed.unlessLeaked, Term::name(leak.value)) > 0;
    if (!isOn) changed.unlessLeaked.push_back(Term::name(leak.value));
    std::erase(changed.thoughLeaked, Term::name(leak.value));
    std::erase(changed.thoughLeakedLater, Term::name(leak.value));
    offerProviso(*excuses, session, statement, leak.value, isOn, changed);
  }
  excuses->setEnabled(!excuses->isEmpty());
  if (!std::holds_alternative<StatedGoal>(old.content)) return;
  fillReveals(*menu.addMenu("T&hough a Secret Leaks"), session, statement, provisoOf(old), false);
  fillReveals(*menu.addMenu("Though a Secret Lea&ks Later"), session, statement, provisoOf(old), true);
}

void addProvisoEntries(QMenu& menu, Session& session, const std::string& goal) {
  if (!session.document().obstacleToSpec().empty()) return;
  const std::vector<Statement>& statements = session.document().shownDefinition()->statements;
  for (std::size_t i = 0; i < statements.size(); ++i) {
    const auto* stated = std::get_if<StatedGoal>(&statements[i].content);
    if (stated != nullptr && stated->name == goal && hasProvisoOnRoles(*stated)) addProvisoEntries(menu, session, i);
  }
}

void fillGoalMenu(QMenu& menu, Session& session, QWidget* parent) {
  if (const std::string obstacle = session.document().obstacleToSpec(); !obstacle.empty()) {
    menu.addAction(toMenuText(obstacle))->setEnabled(false);
    return;
  }
  const Protocol& protocol = *session.document().shown();
  const std::vector<std::string>& roles = protocol.roleNames;
  const bool hasMessages = levelOf(protocol.statements) > Level::Guards;
  QMenu* secrecy = menu.addMenu("&Secrecy");
  QMenu* lasting = menu.addMenu("Secrecy after Keys &Leak");
  QMenu* overheard = menu.addMenu("Secrecy to an &Eavesdropper");
  QMenu* agreement = menu.addMenu("A&greement");
  QMenu* injective = menu.addMenu("&Injective Agreement");
  QMenu* authenticity = menu.addMenu("&Authentication");
  for (std::size_t role = 0; role < roles.size(); ++role) {
    for (const Term& value : secretsOf(protocol, role)) {
      offerGoal(*secrecy, session, {"", GoalKind::Secret, roles[role], "", {value}});
      offerGoal(*lasting, session, {"", GoalKind::SecretAfterLeak, roles[role], "", {value}});
      if (hasMessages)
        offerGoal(*overheard, session,
                  {.kind = GoalKind::Secret, .role = roles[role], .values = {value}, .isPassive = true});
    }
    for (std::size_t partner = 0; partner < roles.size(); ++partner) {
      if (partner == role) continue;
      const std::vector<Term> shared = valuesSharedBy(protocol, role, partner);
      offerAgreements(*agreement, session, {"", GoalKind::Agrees, roles[role], roles[partner]}, shared);
      offerAgreements(*injective, session, {"", GoalKind::AgreesInjectively, roles[role], roles[partner]}, shared);
      if (hasMessages) offerGoal(*authenticity, session, {"", GoalKind::Authenticates, roles[role], roles[partner]});
    }
  }
  for (QMenu* kind : {secrecy, lasting, overheard, agreement, injective, authenticity})
    kind->setEnabled(!kind->isEmpty());
  offerStolenKeys(*menu.addMenu("T&hough a Key Leaks"), session);
  offerKeyGoals(menu, session);
  offerPrivacyGoals(menu, session, hasMessages);
  menu.addSeparator();
  menu.addAction("Order of S&teps…", [&session, parent] { addStepGoal(session, parent); })->setEnabled(hasMessages);
  menu.addAction("F&ormula…", [&session, parent] { addSpecLine(session, parent, "goal"); })->setEnabled(hasMessages);
}

void editGoal(Session& session, QWidget* parent, const std::string& name) {
  if (const std::optional<std::size_t> index = statementOfGoal(session, name)) editSpecLine(session, parent, *index);
}

void removeGoal(Session& session, const std::string& name) {
  if (const std::optional<std::size_t> index = statementOfGoal(session, name))
    session.editShown("Remove goal", [&](Definition& definition) { removeStatements(definition, {*index}); });
}

}  // namespace pedigree::gui
