// The step that made the shown protocol: parents and child side by side, and the goals gained, kept and lost.
#pragma once

#include "app/window/widgets/pane.h"
#include "app/window/widgets/picture_view.h"
#include "app/window/widgets/rich_list.h"

namespace pedigree::gui {

class DifferencePane : public Pane {
 public:
  explicit DifferencePane(Session& session);

 protected:
  void refresh() override;

 private:
  void openGoal(std::size_t row);

  PictureView* view_;
  RichList* list_;
  std::vector<std::string> goals_;
};

}  // namespace pedigree::gui
