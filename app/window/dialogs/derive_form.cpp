#include "app/window/dialogs/derive_form.h"

#include <algorithm>

#include "app/drawing/run_chart.h"
#include "app/window/dialogs/form.h"
#include "app/window/dialogs/rule_form.h"
#include "app/window/widgets/picture_view.h"
#include "app/window/widgets/qt_text.h"
#include "core/derivation/built_in_rules.h"
#include "core/derivation/drawing.h"
#include "core/derivation/editing/items.h"
#include "core/derivation/editing/narration.h"
#include "core/derivation/editing/refining.h"
#include "core/derivation/editing/renaming.h"
#include "core/derivation/editing/step_text.h"
#include "core/text/wording.h"

namespace pedigree::gui {
namespace {

class DeriveForm : public Form {
 public:
  // `replaced` names the protocol whose step is being changed, if any.
  DeriveForm(Session& session, QWidget* parent, const StepText& step, const std::string& replaced)
      : Form(parent, replaced.empty() ? "Derive a Protocol" : "Change the Step",
             replaced.empty() ? "Derive" : "Change"),
        session_(&session),
        replaced_(replaced),
        step_(step),
        preview_(new PictureView("Preview")) {
    QStringList rules{toQt(instanceRule().summary.name)};
    for (const RuleSummary& rule : availableRules(library())) rules << toQt(rule.name);
    name_ = addLine("&Name", toQt(step.name));
    name_->selectAll();
    rule_ = addChoice("&Step", rules, toQt(step.rule));
    connect(rule_, &QComboBox::currentIndexChanged, this, [this] { rebuild(); });
    preview_->setMinimumHeight(220);
    preview_->setFocusPolicy(Qt::NoFocus);
    addPreview(preview_);
    build();
    resize(660, 640);
  }

 protected:
  std::string problem() override {
    collect();
    std::set<std::string> taken = protocolNames(library());
    taken.erase(replaced_);
    if (std::string fault = nameProblem(step_.name, taken); !fault.empty()) return fault;
    Diagnostics problems;
    definition_ = definitionOf(step_, library(), problems);
    if (!definition_) return problems.front().message;
    if (isRefining()) startRun();
    const Library trial =
        session_->document().preview({.change = [this](WorkspaceContents& c) { put(c); }}, step_.name);
    const Protocol* result = findProtocol(trial, step_.name);
    preview_->setPicture(result == nullptr || result->statements.empty() ? Picture() : drawRun(*result).layout.picture);
    // The run of a refinement is mended in the drawing.
    if (result != nullptr && (result->isValid || (isRefining() && !definition_->statements.empty()))) return "";
    const auto own = std::ranges::find_if(trial.diagnostics, [&](const Diagnostic& diagnostic) {
      return diagnostic.protocol == step_.name && diagnostic.severity == Diagnostic::Severity::Error;
    });
    return own != trial.diagnostics.end() ? own->message : "a parent or the rule has errors; mend those first";
  }

  void commit() override {
    const std::string action = replaced_.empty() ? "Derive " + step_.name : "Change step";
    session_->document().apply({action, [this](WorkspaceContents& contents) { put(contents); }, step_.name});
  }

 private:
  static constexpr int fixedRows = 2;

  [[nodiscard]] const Library& library() const { return session_->document().library(); }

  [[nodiscard]] bool isRefining() const { return drawsOwnRun(step_.rule, library()); }

  // An instance of the first parent is that parent in the child's words.
  void startRun() {
    const Definition* old = findDefinition(session_->document().contents().source, replaced_);
    if (old != nullptr && std::ranges::any_of(old->statements, isPartOfRun)) return;
    Definition instance = definition_.value();
    instance.name = unusedProtocolName(library(), "Draft");
    instance.derivation = Derivation{.parents = {instance.derivation.value().parents.front()}};
    const Library trial = session_->document().preview(
        {.change = [&](WorkspaceContents& c) { addItem(c.source, instance); }}, instance.name);
    if (const Protocol* parent = findProtocol(trial, instance.name))
      definition_.value().statements = draftOfRefinement(*parent);
  }

  void put(WorkspaceContents& contents) const {
    if (Definition* old = findDefinition(contents.source, replaced_)) {
      old->roles = definition_.value().roles;
      old->functions = definition_.value().functions;
      old->derivation = definition_.value().derivation;
      insertStatements(*old, 0, definition_.value().statements);
      renameProtocol(contents, replaced_, step_.name);
      return;
    }
    addItem(contents.source, definition_.value());
    if (session_->workingSet()) contents.workingSets[session_->workingSetName()].push_back(step_.name);
  }

  void bindLine(const QString& label, std::string& value, const QString& placeholder) {
    lines_.emplace_back(addLine(label, toQt(value), placeholder), &value);
  }

  void collect() {
    step_.name = name_->text().trimmed().toStdString();
    for (const auto& [line, value] : lines_) *value = line->text().trimmed().toStdString();
  }

  void buildParent(StepText::Parent& parent, const QString& number) {
    QStringList names;
    for (const Protocol& protocol : library().protocols) names << toQt(protocol.name);
    names.removeAll(toQt(replaced_));
    parents_.push_back(addChoice("Parent" + number, names, toQt(parent.protocol)));
    // Queued, since the box is among the rows that go.
    connect(parents_.back(), &QComboBox::currentIndexChanged, this, [this] { rebuild(); }, Qt::QueuedConnection);
    bindLine("Its roles as" + number, parent.roles, "the same");
    for (StepText::Function& function : parent.functions)
      bindLine(toMenuText(function.head) + " =", function.body, "stays abstract");
    bindLine("Renaming" + number, parent.renamings, "optional: x = y, goal a = b");
  }

  void build() {
    const std::vector<RuleSummary> rules = availableRules(library());
    const auto named = std::ranges::find(rules, step_.rule, &RuleSummary::name);
    const RuleSummary& rule = named != rules.end() ? *named : instanceRule().summary;
    completeStep(step_, library(), isRefining() ? step_.parents.size() : rule.parents);
    if (!rule.purpose.empty()) addHelp(toQt(rule.purpose));
    for (std::size_t i = 0; i < step_.parents.size(); ++i) {
      buildParent(step_.parents[i], step_.parents.size() > 1 ? QString(" (%1)").arg(i + 1) : QString());
    }
    if (!rule.arguments.empty()) bindLine("&Arguments", step_.arguments, toQt(rule.arguments));
    if (rule.arguments.empty()) step_.arguments.clear();
    bindLine("&Roles", step_.roles, "those of the parents");
    const auto isAbstract = [](const StepText::Parent& parent) { return !parent.functions.empty(); };
    if (!step_.functions.empty() || std::ranges::any_of(step_.parents, isAbstract)) {
      bindLine("New &functions", step_.functions, "optional: abstract functions that the bodies use");
    }
  }

  void rebuild() {
    collect();
    step_.rule = rule_->currentIndex() == 0 ? "" : rule_->currentText().toStdString();
    for (std::size_t i = 0; i < parents_.size(); ++i) {
      const std::string chosen = parents_[i]->currentText().toStdString();
      if (chosen != step_.parents[i].protocol) step_.parents[i] = {chosen};
    }
    const auto focused = std::ranges::find(parents_, focusWidget()) - parents_.begin();
    const bool wasOnParent = focused < std::ssize(parents_);
    lines_.clear();
    parents_.clear();
    while (rows().rowCount() > fixedRows) rows().removeRow(fixedRows);
    build();
    if (wasOnParent && focused < std::ssize(parents_)) parents_[static_cast<std::size_t>(focused)]->setFocus();
    recheck();
  }

  Session* session_;
  std::string replaced_;
  StepText step_;
  std::optional<Definition> definition_;
  PictureView* preview_;
  QLineEdit* name_ = nullptr;
  QComboBox* rule_ = nullptr;
  std::vector<QComboBox*> parents_;
  std::vector<std::pair<QLineEdit*, std::string*>> lines_;  // each with the part of `step_` that it edits
};

}  // namespace

void deriveProtocol(Session& session, QWidget* parent, const std::string& rule,
                    const std::vector<std::string>& parents) {
  const Document& document = session.document();
  if (!session.isFreeOf(document.shown() == nullptr ? document.obstacleToSpec() : document.obstacle())) return;
  StepText step{.name = unusedProtocolName(document.library(), parents.front()), .rule = rule};
  for (const std::string& name : parents) step.parents.push_back({name});
  (new DeriveForm(session, parent, step, ""))->open();
}

void editStep(Session& session, QWidget* parent) {
  if (!session.isFreeOf(session.document().obstacleToSpec())) return;
  const Definition& definition = *session.document().shownDefinition();
  if (!session.isFreeOf(definition.derivation ? "" : definition.name + " is drawn, and not derived by a step.")) return;
  (new DeriveForm(session, parent, textOfStep(definition), definition.name))->open();
}

void fillDeriveMenu(QMenu& menu, Session& session, QWidget* parent, const std::vector<std::string>& parents) {
  const auto offer = [&](const QString& text, const std::string& rule) {
    return menu.addAction(text + "…",
                          [&session, parent, rule, parents] { deriveProtocol(session, parent, rule, parents); });
  };
  menu.setToolTipsVisible(true);
  if (parents.size() == 1) offer("&Instance", "");
  menu.addSeparator();
  for (const RuleSummary& rule : availableRules(session.document().library())) {
    const bool isDrawnByHand = drawsOwnRun(rule.name, session.document().library());
    if (parents.size() > 1 && rule.parents != parents.size() && !isDrawnByHand) continue;
    if (isDrawnByHand) menu.addSeparator();
    offer(toMenuText(rule.name), rule.name)->setToolTip("<p>" + toHtml(rule.purpose) + "</p>");
  }
  menu.addSeparator();
  menu.addAction("&New Rule…", [&session, parent, parents] { defineRule(session, parent, parents); });
}

}  // namespace pedigree::gui
