// What the first-order prover is given for the chosen goal, each fact as a formula that can be switched off.
//
// A long protocol has hundreds of facts of hundreds of lines. So another thread generates and prints them, within the
// limits of proving, and the list takes them a few at a time, each cut short until it is opened.
#pragma once

#include <QLabel>
#include <future>
#include <thread>

#include "app/window/widgets/pane.h"
#include "app/window/widgets/rich_list.h"
#include "core/theory/obligation/obligation.h"

namespace pedigree::gui {

struct PrintedFact {
  Fact fact;  // without its formula
  std::string lines;
};

struct PrintedObligation {
  std::string goal;
  std::string claim;
  std::vector<PrintedFact> facts;
  bool isLarge = false;
  std::string failure;  // why there are no facts
};

class FactsPane : public Pane {
 public:
  explicit FactsPane(Session& session);

 protected:
  void refresh() override;

 private:
  void startGenerating(Task task);
  void stopGenerating();
  void collect();
  void showObligation();
  void showSomeRows();
  void showNothing(const QString& reason);
  [[nodiscard]] const PrintedFact& factAt(std::size_t row) const;
  [[nodiscard]] RichList::Row rowAt(std::size_t row);
  void openOrClose(std::size_t row);

  void switchFact(const std::string& name, bool isOn);
  void fillTriggerMenu(QMenu& menu);
  void fillTriggerChoices(QMenu& menu, std::size_t message);
  void setTrigger(std::size_t message, const std::optional<Term>& term);

  RichList* list_;
  QLabel* progress_;
  bool showsTheory_ = false;

  // What `obligation_` is of, or is going to be.
  std::shared_ptr<const Protocol> protocol_;
  bool isCurrent_ = false;  // the document has that protocol still
  Task task_;
  PrintedObligation obligation_;
  std::vector<PrintedFact> theory_;

  std::vector<RichList::Row> rows_;  // the claim, the facts, the theory
  std::vector<std::string> names_;   // of the rows' facts; the claim has none
  std::size_t freshRows_ = 0;        // the others still show an earlier obligation
  std::set<std::string> opened_;
  QTimer filler_;

  std::future<PrintedObligation> coming_;
  std::jthread worker_;  // last, so that it ends first
};

}  // namespace pedigree::gui
