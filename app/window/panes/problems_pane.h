// Every error and warning of the file. Choosing one goes to its place.
#pragma once

#include "app/window/widgets/pane.h"
#include "app/window/widgets/rich_list.h"

namespace pedigree::gui {

class ProblemsPane : public Pane {
 public:
  explicit ProblemsPane(Session& session);

 protected:
  void refresh() override;
  [[nodiscard]] bool mattersUnseen() const override { return true; }  // Its tab shows the count.

 private:
  RichList* list_;
  Diagnostics listed_;
};

}  // namespace pedigree::gui
