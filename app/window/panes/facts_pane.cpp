#include "app/window/panes/facts_pane.h"

#include <algorithm>

#include "app/window/dialogs/spec_form.h"
#include "app/window/editing/narration.h"
#include "app/window/widgets/controls.h"
#include "app/window/widgets/qt_text.h"
#include "core/theory/theory.h"

namespace pedigree::gui {
namespace {

constexpr std::size_t formulaWidth = 44;

RichList::Row factRow(const Fact& fact, const Result* result) {
  QString html = "<b>" + toHtml(fact.name) + "</b>" + inked(" · " + toHtml(toString(fact.kind)), Ink::Faint);
  const auto namesIt = [&](const std::string& open) { return open == fact.name || open == toString(fact.formula); };
  if (result != nullptr && std::ranges::any_of(result->assumptions, namesIt)) {
    html += inked(" · open", Ink::Caution);
  } else if (result != nullptr && std::ranges::count(result->facts, fact.name) > 0) {
    html += inked(" · used", Ink::Good);
  }
  if (!fact.isEnabled) html += inked(" · switched off", Ink::Bad);
  if (!fact.meaning.empty()) html += "<br>" + toHtml(fact.meaning);
  if (fact.trigger) html += "<br>" + inked("Trigger: ", Ink::Faint) + mathHtml(toString(fact.trigger->term));
  return {html + codeHtml(toLines(fact.formula, formulaWidth)), {}, fact.isEnabled};
}

std::vector<Fact> theoryFacts(const Protocol& protocol) {
  const std::vector<Without> off = statementsOf<Without>(protocol.statements);
  std::vector<Fact> facts;
  for (const Theory::Axiom& axiom : theory().axioms) {
    facts.push_back({Fact::Kind::Theory, axiom.name, axiom.formula, axiom.meaning,
                     std::ranges::count(off, axiom.name, &Without::fact) == 0});
  }
  return facts;
}

}  // namespace

FactsPane::FactsPane(Session& session) : Pane(session, "Facts pane"), list_(new RichList("Facts")) {
  QToolButton* withTheory = buttonFor("Theory", "book", [this] {
    showsTheory_ = !showsTheory_;
    refresh();
  });
  withTheory->setCheckable(true);
  QVBoxLayout* column = columnIn(this);
  column->addLayout(barOf({buttonFor("Assume", "plus", [this, &session] { addSpecLine(session, this, "assume"); }),
                           menuButtonFor("Triggers", "trigger", [this](QMenu& menu) { fillTriggerMenu(menu); }),
                           nullptr, withTheory}));
  column->addWidget(list_);
  setFocusProxy(list_);
  follow(session.verdicts().changed);
  follow(session.goalChosen);
  list_->toggled.connect(this, [this](std::size_t row, bool isOn) { switchFact(facts_.at(row - 1).name, isOn); });
}

void FactsPane::refresh() {
  const std::optional<Task> task = session().task();
  const Protocol* protocol = document().shown();
  const std::optional<Obligation> obligation =
      task && !protocol->transitions ? generateObligation(*protocol, protocol->goals[task->goal]) : std::nullopt;
  std::vector<RichList::Row> rows;
  facts_.clear();
  if (obligation) {
    rows.push_back({"<b>To prove</b>" + inked(" · " + toHtml(protocol->goals[task->goal].name), Ink::Faint) +
                    codeHtml(toLines(obligation->claim, formulaWidth))});
    facts_ = obligation->facts;
    if (showsTheory_) std::ranges::move(theoryFacts(*protocol), std::back_inserter(facts_));
    for (const Fact& fact : facts_) rows.push_back(factRow(fact, session().verdicts().resultOf(*task)));
  }
  const bool hasNone = protocol != nullptr && protocol->transitions;
  list_->setRows(
      rows, list_->current(),
      hasNone ? "A TAPS model is proved from its invariant, which the Evidence pane shows."
              : "Facts are generated for goals of the form \"A authenticates B\", lemmas and conjectures. Choose one "
                "in the Goals pane.");
}

void FactsPane::switchFact(const std::string& name, bool isOn) {
  const auto isItsSwitch = [&](const Statement& statement) {
    const auto* without = std::get_if<Without>(&statement.content);
    return without != nullptr && without->fact == name;
  };
  session().editShown((isOn ? "Switch on " : "Switch off ") + name, [&](Definition& definition) {
    std::erase_if(definition.statements, isItsSwitch);
    if (!isOn) appendToSpec(definition, {Without{name}});
  });
  refreshSoon();  // A refused switch springs back.
}

void FactsPane::setTrigger(std::size_t message, const std::optional<Term>& term) {
  session().editShown("Choose trigger", [&](Definition& definition) {
    std::erase_if(definition.statements, [&](const Statement& statement) {
      const auto* trigger = std::get_if<Trigger>(&statement.content);
      return trigger != nullptr && trigger->message == message;
    });
    if (term) appendToSpec(definition, {Trigger{message, *term}});
  });
}

void FactsPane::fillTriggerMenu(QMenu& menu) {
  const Protocol* protocol = document().shown();
  if (protocol == nullptr || !protocol->isValid || !protocol->isNarration) return;
  const std::vector<Trigger> stated = statementsOf<Trigger>(protocol->statements);
  for (std::size_t number = 1; number <= statementsOf<Message>(protocol->statements).size(); ++number) {
    const std::vector<Term> choices = triggerChoices(*protocol, number);
    if (choices.empty()) continue;
    QMenu* entry = menu.addMenu(QString("Message %1").arg(number));
    const auto chosen = std::ranges::find(stated, number, &Trigger::message);
    const auto offer = [&](const QString& text, const std::optional<Term>& term) {
      QAction* action = entry->addAction(text, [this, number, term] { setTrigger(number, term); });
      action->setCheckable(true);
      action->setChecked(chosen == stated.end() ? !term : term == chosen->term);
    };
    offer("&Automatic", std::nullopt);
    for (const Term& choice : choices) offer(toMenuText(toString(choice)), choice);
  }
}

}  // namespace pedigree::gui
