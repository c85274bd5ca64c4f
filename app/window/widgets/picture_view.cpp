#include "app/window/widgets/picture_view.h"

#include <QPainter>
#include <QScrollBar>
#include <QWheelEvent>
#include <algorithm>
#include <cmath>

#include "app/drawing/typeset.h"
#include "app/window/widgets/theme.h"

namespace pedigree::gui {
namespace {

constexpr double smallestZoom = 0.004;
constexpr double largestZoom = 6;
// Left to itself, the view stays within what can be read, and would rather scroll down than shrink much.
constexpr double smallestForWidth = 0.5;
constexpr double smallestForHeight = 0.8;
constexpr double whenScrollingAnyway = 0.72;
constexpr double largestByItself = 1.25;

}  // namespace

PictureView::PictureView(const QString& name, QWidget* parent) : QAbstractScrollArea(parent) {
  setAccessibleName(name);
  setFrameShape(QFrame::NoFrame);
  setFocusPolicy(Qt::StrongFocus);
  viewport()->setMouseTracking(true);
  horizontalScrollBar()->setSingleStep(20);
  verticalScrollBar()->setSingleStep(20);
}

void PictureView::setPicture(Picture picture) {
  picture_ = std::move(picture);
  arrange();
}

double PictureView::fittingZoom() const {
  const QSizeF size = picture_.size.expandedTo({1, 1});
  const QSizeF room = maximumViewportSize() - QSize(2, 2);
  const double whole = std::min(room.width() / size.width(), room.height() / size.height());
  return std::clamp(whole, smallestZoom, largestByItself);
}

void PictureView::arrange() {
  if (zooming_ == Zooming::Fitted) zoom_ = fittingZoom();
  if (zooming_ == Zooming::ByItself) {
    const double width = maximumViewportSize().width() - verticalScrollBar()->sizeHint().width() - 2;
    const double forWidth = width / std::max(1.0, picture_.size.width());
    zoom_ = forWidth < smallestForWidth ? whenScrollingAnyway
                                        : std::max(fittingZoom(), std::min(forWidth, smallestForHeight));
  }
  const QSize excess = (picture_.size * zoom_).toSize() - viewport()->size();
  horizontalScrollBar()->setRange(0, std::max(0, excess.width()));
  horizontalScrollBar()->setPageStep(viewport()->width());
  verticalScrollBar()->setRange(0, std::max(0, excess.height()));
  verticalScrollBar()->setPageStep(viewport()->height());
  viewport()->update();
  viewMoved();
}

QPointF PictureView::origin() const {
  const double spare = std::max(0.0, viewport()->width() - picture_.size.width() * zoom_);
  return {std::floor(spare / 2) - horizontalScrollBar()->value(), -static_cast<double>(verticalScrollBar()->value())};
}

void PictureView::scrollBy(QPointF distance) {
  horizontalScrollBar()->setValue(horizontalScrollBar()->value() + qRound(distance.x()));
  verticalScrollBar()->setValue(verticalScrollBar()->value() + qRound(distance.y()));
}

void PictureView::zoomAbout(double zoom, QPointF inView) {
  const QPointF fixed = toPicture(inView);
  zoom_ = std::clamp(zoom, smallestZoom, largestZoom);
  zooming_ = Zooming::ByUser;
  arrange();
  scrollBy(toView(fixed) - inView);
}

void PictureView::zoomBy(double factor) {
  zoomAbout(zoom_ * factor, viewport()->rect().center());
}

void PictureView::fit() {
  zooming_ = Zooming::Fitted;
  arrange();
}

void PictureView::resetZoom() {
  zooming_ = Zooming::ByItself;
  arrange();
}

void PictureView::reveal(const QRectF& box) {
  const QRect wanted = QRect(toView(box.topLeft()), toView(box.bottomRight())).adjusted(-12, -12, 12, 12);
  const auto needed = [](int start, int end, int room) { return std::min(start, std::max(0, end - room)); };
  scrollBy(QPoint(needed(wanted.left(), wanted.right(), viewport()->width()),
                  needed(wanted.top(), wanted.bottom(), viewport()->height())));
}

void PictureView::addCallout(Picture& layer, const std::string& words, QPointF point, Ink ink, Ink wash) const {
  const Picture callout = framed(typeset(prose(words, ink), 230), {8, 5}, ink, wash);
  const QPointF first = toPicture({4, 4});
  const QPointF last = toPicture(viewport()->rect().bottomRight() - QPoint(4, 4));
  place(layer, callout,
        {std::max(first.x(), std::min(point.x() + 14, last.x() - callout.size.width())),
         std::max(first.y(), std::min(point.y() + 16, last.y() - callout.size.height()))});
}

void PictureView::paintEvent(QPaintEvent* /*event*/) {
  const Theme theme = currentTheme();
  QPainter painter(viewport());
  painter.fillRect(viewport()->rect(), colour(Ink::Paper, theme));
  painter.translate(origin());
  painter.scale(zoom_, zoom_);
  const QRectF visible(toPicture({0, 0}), toPicture(viewport()->rect().bottomRight()));
  paint(painter, underlay(), theme, visible);
  paint(painter, picture_, theme, visible);
  paint(painter, overlay(), theme, visible);
}

void PictureView::resizeEvent(QResizeEvent* /*event*/) {
  arrange();
}

void PictureView::scrollContentsBy(int /*dx*/, int /*dy*/) {
  viewport()->update();
  viewMoved();
}

void PictureView::wheelEvent(QWheelEvent* event) {
  if (event->modifiers().testFlag(Qt::ControlModifier)) {
    zoomAbout(zoom_ * std::pow(1.0015, event->angleDelta().y()), event->position());
  } else {
    QAbstractScrollArea::wheelEvent(event);
  }
}

void PictureView::mousePressEvent(QMouseEvent* event) {
  if (event->button() == Qt::RightButton) return;
  grip_ = event->position();
  viewport()->setCursor(Qt::ClosedHandCursor);
}

void PictureView::mouseMoveEvent(QMouseEvent* event) {
  if (grip_) scrollBy(*std::exchange(grip_, event->position()) - event->position());
}

void PictureView::mouseReleaseEvent(QMouseEvent* /*event*/) {
  grip_.reset();
  viewport()->unsetCursor();
}

}  // namespace pedigree::gui
