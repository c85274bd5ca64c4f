#include "app/window/panes/facts_pane.h"

#include <algorithm>

#include "app/window/dialogs/spec_form.h"
#include "app/window/widgets/controls.h"
#include "app/window/widgets/qt_text.h"
#include "core/derivation/editing/narration.h"
#include "core/theory/theory.h"
#include "prover/limits/limits.h"

namespace pedigree::gui {
namespace {

constexpr std::size_t formulaWidth = 44;

PrintedFact printed(Fact fact) {
  const Formula formula = std::exchange(fact.formula, {});
  return {std::move(fact), toLines(formula, formulaWidth)};
}

PrintedObligation printObligation(const Protocol& protocol, const Goal& goal, Limits limits) {
  try {
    const Checkpoint checkpoint = limits.checkpoint();
    Obligation obligation = generateObligation(protocol, goal, checkpoint).value();
    PrintedObligation result{goal.name, toLines(obligation.claim, formulaWidth), {}, hasLargeObligations(protocol)};
    for (Fact& fact : obligation.facts) {
      checkpoint.pass();
      result.facts.push_back(printed(std::move(fact)));
    }
    return result;
  } catch (const Interrupted&) {
    return {.failure = limits.reason()};
  } catch (const std::bad_alloc&) {
    return {.failure = "the machine ran out of memory"};
  } catch (const std::exception& error) {
    return {.failure = std::string("internal error: ") + error.what()};
  }
}

std::vector<PrintedFact> theoryFacts(const Protocol& protocol) {
  const std::vector<Without> off = statementsOf<Without>(protocol.statements);
  std::vector<PrintedFact> facts;
  for (const Theory::Axiom& axiom : theory().axioms) {
    facts.push_back(printed({Fact::Kind::Theory, axiom.name, axiom.formula, axiom.meaning,
                             std::ranges::count(off, axiom.name, &Without::fact) == 0}));
  }
  return facts;
}

constexpr std::size_t abridgedLength = 240;

// It is cut at a space, so never within a character.
std::string abridged(const std::string& text, bool isWhole) {
  if (isWhole || text.size() <= abridgedLength) return text;
  return text.substr(0, text.find(' ', abridgedLength)) + " …";
}

QString formulaHtml(const std::string& lines, bool isWhole) {
  const bool isCut = !isWhole && lines.size() > abridgedLength;
  return codeHtml(abridged(lines, isWhole)) +
         (isCut ? "<div>" + inked("Double-click or press Enter for all of it.", Ink::Faint) + "</div>" : "");
}

RichList::Row factRow(const PrintedFact& text, const Result* result, bool isWhole) {
  const Fact& fact = text.fact;
  QString html = "<b>" + toHtml(fact.name) + "</b>" + inked(" · " + toHtml(toString(fact.kind)), Ink::Faint);
  if (result != nullptr && std::ranges::count(result->open, fact.name, &Assumption::name) > 0) {
    html += inked(" · open", Ink::Caution);
  } else if (result != nullptr && std::ranges::count(result->facts, fact.name) > 0) {
    html += inked(" · used", Ink::Good);
  }
  if (!fact.isEnabled) html += inked(" · switched off", Ink::Bad);
  if (!fact.meaning.empty()) html += "<br>" + toHtml(abridged(fact.meaning, isWhole));
  const std::string trigger = fact.trigger ? toString(fact.trigger->term) : "";
  if (fact.trigger && (isWhole || trigger.size() <= abridgedLength))
    html += "<br>" + inked("Trigger: ", Ink::Faint) + mathHtml(trigger);
  return {html + formulaHtml(text.lines, isWhole), {}, fact.isEnabled};
}

QString whyNoFacts(const Protocol* protocol, const Goal* goal) {
  if (protocol != nullptr && protocol->transitions)
    return "A TAPS model is proved from its invariant, which the Evidence pane shows.";
  if (protocol != nullptr && goal != nullptr && coveredByTheory.has(featuresOf(*goal).kindOfGoal())) {
    if (const std::optional<Feature> gap = (featuresOf(*protocol) | featuresOf(*goal)).firstOutside(coveredByTheory))
      return "This goal has no facts, since the first-order theory cannot reason about " + toQt(toString(*gap)) + ".";
  }
  return "Facts are generated for goals of the form \"A authenticates B\", lemmas and conjectures. Choose one in the "
         "Goals pane.";
}

}  // namespace

FactsPane::FactsPane(Session& session)
    : Pane(session, "Facts pane"), list_(new RichList("Facts")), progress_(new QLabel("Generating the facts…")) {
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
  column->addWidget(progress_);
  progress_->setAccessibleName("Progress of the facts");
  progress_->setMargin(5);
  progress_->hide();
  filler_.setSingleShot(true);
  connect(&filler_, &QTimer::timeout, this, [this] { showSomeRows(); });
  setFocusProxy(list_);
  session.document().changed.connect(this, [this](const Change& change) {
    if (change.touches(Change::shown | Change::list)) isCurrent_ = false;
  });
  follow(session.verdicts().changed);
  follow(session.goalChosen);
  list_->toggled.connect(this, [this](std::size_t row, bool isOn) { switchFact(std::string(names_.at(row)), isOn); });
  list_->entered.connect(this, [this](std::size_t row) { openOrClose(row); });
}

void FactsPane::refresh() {
  const std::optional<Task> task = session().task();
  const Protocol* protocol = document().shown();
  if (!task || !hasObligation(*protocol, protocol->goals[task->goal])) {
    stopGenerating();
    showNothing(whyNoFacts(protocol, task ? &protocol->goals[task->goal] : nullptr));
  } else if (!isCurrent_ || task_ != *task) {
    startGenerating(*task);
  } else if (!coming_.valid()) {
    showObligation();
  }
}

void FactsPane::stopGenerating() {
  worker_ = {};
  coming_ = {};
  protocol_.reset();
  isCurrent_ = false;
  filler_.stop();
}

void FactsPane::startGenerating(Task task) {
  // The rows stay while their protocol is edited, so that the list keeps its place. Another goal's must not be
  // switched.
  const auto copy = std::make_shared<const Protocol>(document().library().protocols[task.protocol]);
  const Protocol& protocol = *copy;
  const Goal& goal = protocol.goals[task.goal];
  const bool isSameGoal = protocol_ && protocol_->name == protocol.name && obligation_.goal == goal.name;
  stopGenerating();
  protocol_ = copy;
  isCurrent_ = true;
  task_ = task;
  std::promise<PrintedObligation> promise;
  coming_ = promise.get_future();
  worker_ = std::jthread([this, &protocol, &goal, promise = std::move(promise),
                          options = session().verdicts().options()](const std::stop_token& stop) mutable {
    promise.set_value(printObligation(protocol, goal, Limits(options.timeLimit, options.memoryLimit, stop)));
    QMetaObject::invokeMethod(this, [this] { collect(); }, Qt::QueuedConnection);
  });
  // A short protocol's facts take a millisecond or two, and waiting for them saves the pane from flickering.
  if (!hasLargeObligations(protocol)) coming_.wait_for(std::chrono::milliseconds(250));
  collect();
  if (!coming_.valid()) return;
  if (!isSameGoal) showNothing("");
  progress_->show();
}

void FactsPane::collect() {
  if (!coming_.valid() || coming_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return;
  obligation_ = coming_.get();
  if (obligation_.failure.empty()) {
    showObligation();
    return;
  }
  stopGenerating();  // The next refresh tries again, perhaps with other limits.
  showNothing("The facts were not generated: " + toQt(obligation_.failure) + ".");
}

void FactsPane::showNothing(const QString& reason) {
  rows_.clear();
  names_.clear();
  opened_.clear();
  progress_->hide();
  list_->setRows({}, std::nullopt, reason);
}

void FactsPane::showObligation() {
  theory_ = showsTheory_ ? theoryFacts(*protocol_) : std::vector<PrintedFact>{};
  freshRows_ = 0;
  showSomeRows();
}

// Qt sets rich text only on this thread, so the window gets its turn between one batch and the next.
void FactsPane::showSomeRows() {
  const std::size_t batch = obligation_.isLarge ? 16 : 100;
  const std::size_t total = 1 + obligation_.facts.size() + theory_.size();
  const std::size_t end = std::min(freshRows_ + batch, total);
  rows_.resize(std::clamp(rows_.size(), end, total));
  names_.resize(rows_.size());
  for (std::size_t& row = freshRows_; row < end; ++row) {
    names_[row] = row == 0 ? "" : factAt(row).fact.name;
    rows_[row] = rowAt(row);
  }
  list_->setRows(rows_, list_->current());
  progress_->setVisible(end < total);
  if (end < total) filler_.start(0);
}

const PrintedFact& FactsPane::factAt(std::size_t row) const {
  return row <= obligation_.facts.size() ? obligation_.facts[row - 1] : theory_[row - 1 - obligation_.facts.size()];
}

RichList::Row FactsPane::rowAt(std::size_t row) {
  const bool isWhole = !obligation_.isLarge || opened_.contains(names_[row]);
  if (row == 0) {
    return {"<b>To prove</b>" + inked(" · " + toHtml(obligation_.goal), Ink::Faint) +
            formulaHtml(obligation_.claim, isWhole)};
  }
  return factRow(factAt(row), isCurrent_ ? session().verdicts().resultOf(task_) : nullptr, isWhole);
}

void FactsPane::openOrClose(std::size_t row) {
  if (opened_.erase(names_.at(row)) == 0) opened_.insert(names_[row]);
  refreshSoon();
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
  const std::size_t messages = statementsOf<Message>(protocol->statements).size();
  // To see which messages have no choices would take as long as to list them all.
  const bool listsAll = hasLargeObligations(*protocol);
  for (std::size_t number = 1; number <= messages; ++number) {
    if (!listsAll && triggerChoices(*protocol, number).empty()) continue;
    QMenu* entry = menu.addMenu(QString("Message %1").arg(number));
    connect(entry, &QMenu::aboutToShow, this, [this, entry, number] { fillTriggerChoices(*entry, number); });
  }
}

void FactsPane::fillTriggerChoices(QMenu& menu, std::size_t message) {
  const Protocol* protocol = document().shown();
  if (protocol == nullptr || !protocol->isValid || !menu.isEmpty()) return;
  const std::vector<Trigger> stated = statementsOf<Trigger>(protocol->statements);
  const auto chosen = std::ranges::find(stated, message, &Trigger::message);
  const auto offer = [&](const QString& text, const std::optional<Term>& term) {
    QAction* action = menu.addAction(text, [this, message, term] { setTrigger(message, term); });
    action->setCheckable(true);
    action->setChecked(chosen == stated.end() ? !term : term == chosen->term);
  };
  offer("&Automatic", std::nullopt);
  for (const Term& choice : triggerChoices(*protocol, message))
    offer(toMenuText(abridged(toString(choice), false)), choice);
}

}  // namespace pedigree::gui
