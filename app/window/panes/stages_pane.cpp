#include "app/window/panes/stages_pane.h"

#include <algorithm>

#include "app/window/widgets/controls.h"
#include "app/window/widgets/qt_text.h"
#include "core/text/wording.h"

namespace pedigree::gui {
namespace {

constexpr int stageTermSize = 15;
constexpr const char* wholeMessage = "the&nbsp;message";

// Cells with and without mathematics get the same baseline from this.
QString lineOf(const QString& html) {
  return "<div>" + html + mathHtml("\u2060", stageTermSize) + "</div>";
}

// Encryptions are long, and can be read in the messages, so only the chosen stage writes them out.
QString gainsHtml(const StageTable::Row& row, std::size_t holder, Ink ink, bool listsAll) {
  QStringList values;
  QStringList encryptions;
  for (const StageTable::Gain& gain : row.gains[holder]) {
    const QString term = mathHtml(gain.term, stageTermSize);
    if (gain.isEncrypted) {
      encryptions << (gain.term == row.message ? wholeMessage : term);
    } else {
      values << inked("<b>" + term + "</b>", ink);
    }
  }
  if (!listsAll && !encryptions.isEmpty() && encryptions != QStringList{wholeMessage})
    encryptions = {QString("%1&nbsp;encryption%2").arg(encryptions.size()).arg(encryptions.size() > 1 ? "s" : "")};
  if (!encryptions.isEmpty()) values << inked(encryptions.join(", "), Ink::Faint);
  return values.isEmpty() ? "" : lineOf(values.join(", "));
}

QString earlierHtml(const StageTable& table, std::size_t stage, std::size_t holder) {
  QStringList values;
  QStringList encryptions;
  for (std::size_t earlier = 0; earlier < stage; ++earlier) {
    for (const StageTable::Gain& gain : table.rows[earlier].gains[holder])
      (gain.isEncrypted ? encryptions : values) << mathHtml(gain.term, stageTermSize);
  }
  values << encryptions;
  return values.isEmpty() ? "" : "<div>" + inked("already has ", Ink::Faint) + values.join(", ") + "</div>";
}

QStringList stageCells(const StageTable& table, std::size_t stage, bool listsAll) {
  const StageTable::Row& row = table.rows[stage];
  const QString variables = row.variables.empty() ? "" : mathHtml(" = " + join(row.variables, ", "), stageTermSize);
  QStringList cells{lineOf(QString("<b>%1</b>").arg(stage) + inked(variables, Ink::Bad)),
                    lineOf(mathHtml(row.agent, stageTermSize) + inked(" " + toHtml(row.deed) + " ", Ink::Faint) +
                           mathHtml(row.message, stageTermSize))};
  for (std::size_t holder = 0; holder < table.holders.size(); ++holder) {
    const Ink ink = holder + 1 == table.holders.size() ? Ink::Bad : Ink::Accent;
    cells << gainsHtml(row, holder, ink, listsAll) + (listsAll ? earlierHtml(table, stage, holder) : "");
  }
  return cells;
}

QString whyNoStages(const Protocol* protocol) {
  if (protocol != nullptr && !protocol->isValid) return "The stages are worked out once the drawing has no errors.";
  if (protocol != nullptr && !protocol->isNarration)
    return "A model in another notation has stages only in its attacks.";
  return "A stage is a send or a receive, and nothing is sent here.";
}

}  // namespace

StagesPane::StagesPane(Session& session) : Pane(session, "Stages pane"), table_(new RichTable("Stages", 1)) {
  table_->setToolTip("Choose a stage to mark its arrow and to list all that each possesses there.");
  columnIn(this)->addWidget(table_);
  setFocusProxy(table_);
  follow(session.spotlightMoved);
  table_->chosen.connect(this, [this](std::size_t stage) {
    open(stage);
    pointAt(stage);
  });
}

void StagesPane::setShowsAttack(bool showsAttack) {
  if (std::exchange(showsAttack_, showsAttack) != showsAttack) refreshSoon();
}

const Story* StagesPane::story() const {
  const std::optional<Story>& told = session().spotlight().story;
  return showsAttack_ && told ? &*told : nullptr;
}

void StagesPane::refresh() {
  const Protocol* protocol = document().shown();
  if (const Story* told = story()) {
    stages_ = told->stages;
  } else {
    stages_ = protocol == nullptr ? StageTable() : desiredStages(*protocol).value_or(StageTable());
  }
  if (stages_.rows.size() == 1) stages_ = {};  // There is only the start.
  std::vector<QStringList> cells;
  for (std::size_t stage = 0; stage < stages_.rows.size(); ++stage) cells.push_back(stageCells(stages_, stage, false));
  QStringList headings{"Stage", story() != nullptr ? "In the attack" : "In the desired run"};
  for (const std::string& holder : stages_.holders) headings << toQt(holder) + " gains";
  if (cells != cells_) {
    cells_ = cells;
    opened_.reset();
    table_->setCells(headings, cells);
  }
  table_->setPlaceholder(cells.empty() ? whyNoStages(protocol) : "");
  followSpotlight();
}

bool StagesPane::isLit(std::size_t stage) const {
  const Spotlight& spotlight = session().spotlight();
  if (const Story* told = story())
    return spotlight.event < told->events.size() && std::ranges::count(told->events[spotlight.event].stages, stage) > 0;
  return std::ranges::count(spotlight.marks, stages_.rows[stage].mark) > 0;
}

// An arrow has two stages, and the later one shows what it has brought.
void StagesPane::followSpotlight() {
  std::optional<std::size_t> last;
  for (std::size_t stage = 0; stage < stages_.rows.size(); ++stage) {
    if (isLit(stage)) last = stage;
  }
  const bool staysChosen = opened_ && (isLit(*opened_) || (*opened_ == 0 && !last));
  if (!staysChosen) open(last);
  table_->setCurrent(opened_);
}

void StagesPane::open(std::optional<std::size_t> stage) {
  if (opened_) table_->changeRow(*opened_, cells_[*opened_]);
  opened_ = stage;
  if (stage) table_->changeRow(*stage, stageCells(stages_, *stage, true));
}

void StagesPane::pointAt(std::size_t stage) {
  Spotlight spotlight{.story = session().spotlight().story};
  if (const std::optional<ProofStep::Mark>& mark = stages_.rows[stage].mark) spotlight.marks = {*mark};
  const Story* told = story();
  for (std::size_t event = 0; told != nullptr && event < told->events.size(); ++event) {
    if (std::ranges::count(told->events[event].stages, stage) > 0) spotlight.event = event;
  }
  session().moveSpotlight(spotlight);
}

}  // namespace pedigree::gui
