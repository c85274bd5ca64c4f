#include "app/window/canvas/attack_view.h"

#include <QKeyEvent>

#include "app/drawing/attack_chart.h"
#include "app/window/widgets/qt_text.h"

namespace pedigree::gui {

AttackView::AttackView(Session& session) : PictureView("Attack"), session_(&session) {
  session.spotlightMoved.connect(this, [this] { refresh(); });
}

void AttackView::refresh() {
  const Spotlight& spotlight = session_->spotlight();
  const bool isStepping = spotlight.story && spotlight.event < spotlight.story->events.size();
  chart_ =
      spotlight.story ? drawAttack(*spotlight.story, isStepping ? spotlight.event + 1 : SIZE_MAX) : SequenceChart();
  setPicture(chart_.picture);
  setAccessibleDescription(isStepping ? toQt(spotlight.story->events[spotlight.event].sentence) : QString());
  if (isStepping) reveal(chart_.rows[spotlight.event].label.adjusted(0, -10, 0, 24));
}

Picture AttackView::underlay() const {
  Picture layer;
  if (const std::size_t event = session_->spotlight().event; event < chart_.rows.size()) {
    const SequenceChart::Row& row = chart_.rows[event];
    addBox(layer, {6, row.top + 2, chart_.picture.size.width() - 12, row.bottom - row.top}, Ink::None, Ink::AccentWash);
  }
  return layer;
}

void AttackView::goTo(std::size_t event) {
  if (event < chart_.rows.size()) session_->moveSpotlight({.story = session_->spotlight().story, .event = event});
}

void AttackView::mousePressEvent(QMouseEvent* event) {
  const double y = toPicture(event->position()).y();
  for (std::size_t i = 0; i < chart_.rows.size() && event->button() == Qt::LeftButton; ++i) {
    if (y >= chart_.rows[i].top && y < chart_.rows[i].bottom) goTo(i);
  }
  PictureView::mousePressEvent(event);
}

void AttackView::keyPressEvent(QKeyEvent* event) {
  const std::size_t present = session_->spotlight().event;
  if (event->key() == Qt::Key_Down || event->key() == Qt::Key_Right || event->key() == Qt::Key_Space) {
    goTo(present + 1);  // From "all shown", which is SIZE_MAX, this wraps round to the first.
  } else if (event->key() == Qt::Key_Up || event->key() == Qt::Key_Left) {
    goTo(std::min(present, chart_.rows.size()) - 1);
  } else {
    PictureView::keyPressEvent(event);
  }
}

}  // namespace pedigree::gui
