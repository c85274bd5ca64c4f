// The drawing of the shown protocol, on which the user draws.
#pragma once

#include "app/window/canvas/label_editor.h"
#include "app/window/canvas/run_gestures.h"
#include "app/window/widgets/picture_view.h"

namespace pedigree::gui {

class RunCanvas : public PictureView {
 public:
  explicit RunCanvas(Session& session);

  [[nodiscard]] const RunChart& chart() const { return chart_; }
  [[nodiscard]] const std::string& refusal() const { return outlook_.refusal; }  // of the drag that is under way
  [[nodiscard]] std::vector<QPointF> litActions() const;

  [[nodiscard]] bool unfoldsNames() const { return unfoldsNames_; }
  void setUnfoldsNames(bool unfolds);

  // Opens the label of the selected role or statement.
  void editSelection(bool isNew = false);
  void editTitle();

 protected:
  [[nodiscard]] Picture underlay() const override;
  [[nodiscard]] Picture overlay() const override;
  void viewMoved() override;

  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  void mouseDoubleClickEvent(QMouseEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;
  void contextMenuEvent(QContextMenuEvent* event) override;

 private:
  void refresh();
  void followSelection();
  [[nodiscard]] bool isDrawable() const { return session_->document().obstacleToDrawing().empty(); }
  [[nodiscard]] Hit hitUnder(QPointF inView) const;
  void selectHit(const Hit& hit, QPointF point, Qt::KeyboardModifiers modifiers);
  void stepVertically(int direction, bool extends);
  void stepSideways(int direction);
  void openLabel(Label label, const QRectF& box, const std::string& group);
  void endGesture();

  Session* session_;
  LabelEditor* editor_;
  RunChart chart_;
  std::string drawn_;  // the protocol that the chart is of
  bool unfoldsNames_ = false;
  QRectF edited_;
  std::optional<std::size_t> editedStatement_;  // its editor says what is wrong with it, so the chart does not
  std::optional<Hit> pressed_;
  QPointF pressPoint_;
  QPointF pointer_;
  Hit hovered_;
  std::unique_ptr<Gesture> gesture_;
  Gesture::Outlook outlook_;
};

}  // namespace pedigree::gui
