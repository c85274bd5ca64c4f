// The table of stages of the desired run or of the attack, whichever the middle of the window shows.
//
// Choosing a stage moves the session's spotlight to its arrow, and the table follows the spotlight in turn.
#pragma once

#include "app/window/widgets/pane.h"
#include "app/window/widgets/rich_table.h"

namespace pedigree::gui {

class StagesPane : public Pane {
 public:
  explicit StagesPane(Session& session);

  void setShowsAttack(bool showsAttack);

 protected:
  void refresh() override;

 private:
  [[nodiscard]] const Story* story() const;
  [[nodiscard]] bool isLit(std::size_t stage) const;
  void open(std::optional<std::size_t> stage);
  void followSpotlight();
  void pointAt(std::size_t stage);

  RichTable* table_;
  bool showsAttack_ = false;
  StageTable stages_;
  std::vector<QStringList> cells_;
  std::optional<std::size_t> opened_;  // the chosen stage, which lists all that is possessed
};

}  // namespace pedigree::gui
