// The chart of the attack that the Evidence pane tells. Events after the chosen one are faint.
#pragma once

#include "app/drawing/sequence.h"
#include "app/window/session/session.h"
#include "app/window/widgets/picture_view.h"

namespace pedigree::gui {

class AttackView : public PictureView {
 public:
  explicit AttackView(Session& session);

  [[nodiscard]] const SequenceChart& chart() const { return chart_; }

 protected:
  [[nodiscard]] Picture underlay() const override;
  void mousePressEvent(QMouseEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;

 private:
  void refresh();
  void goTo(std::size_t event);

  Session* session_;
  SequenceChart chart_;
};

}  // namespace pedigree::gui
