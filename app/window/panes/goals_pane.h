// The goals of the shown protocol, each with its verdict.
#pragma once

#include "app/window/widgets/pane.h"
#include "app/window/widgets/rich_list.h"

namespace pedigree::gui {

class GoalsPane : public Pane {
 public:
  explicit GoalsPane(Session& session);

 protected:
  void refresh() override;

 private:
  void editChosen();
  void fillMenu(QMenu& menu);

  RichList* list_;
  std::vector<std::string> names_;
};

// The verdict's word in its ink, as rich text.
QString verdictHtml(const Standing& standing);

}  // namespace pedigree::gui
