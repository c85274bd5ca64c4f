// What the first-order prover is given for the chosen goal, each fact as a formula that can be switched off.
#pragma once

#include "app/window/widgets/pane.h"
#include "app/window/widgets/rich_list.h"
#include "core/obligation/obligation.h"

namespace pedigree::gui {

class FactsPane : public Pane {
 public:
  explicit FactsPane(Session& session);

 protected:
  void refresh() override;

 private:
  void switchFact(const std::string& name, bool isOn);
  void fillTriggerMenu(QMenu& menu);
  void setTrigger(std::size_t message, const std::optional<Term>& term);

  RichList* list_;
  std::vector<Fact> facts_;  // the rows after the first, which is the claim
  bool showsTheory_ = false;
};

}  // namespace pedigree::gui
