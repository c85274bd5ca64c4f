// What a role knows and checks at the selected point of its lifeline.
#pragma once

#include "app/window/widgets/pane.h"
#include "app/window/widgets/rich_list.h"

namespace pedigree::gui {

class KnowledgePane : public Pane {
 public:
  explicit KnowledgePane(Session& session);

 protected:
  void refresh() override;

 private:
  RichList* list_;
};

}  // namespace pedigree::gui
