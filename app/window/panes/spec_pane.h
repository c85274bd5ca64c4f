// The shown protocol's spec: its declarations, axioms, assumptions, lemmas and conjectures.
#pragma once

#include "app/window/widgets/pane.h"
#include "app/window/widgets/rich_list.h"

namespace pedigree::gui {

class SpecPane : public Pane {
 public:
  explicit SpecPane(Session& session);

 protected:
  void refresh() override;

 private:
  // The chosen line's index in the shown definition. If it has none there, the user is told why.
  [[nodiscard]] std::optional<std::size_t> chosenStatement() const;
  void editChosen();
  void removeChosen();

  RichList* list_;
  std::vector<std::string> lines_;
};

}  // namespace pedigree::gui
