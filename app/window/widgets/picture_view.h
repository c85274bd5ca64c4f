// Shows a picture, with zoom and pan. Until the user zooms, the picture is scaled to suit the view.
#pragma once

#include <QAbstractScrollArea>
#include <optional>
#include <utility>

#include "app/drawing/picture.h"

namespace pedigree::gui {

class PictureView : public QAbstractScrollArea {
 public:
  // `name` is the widget's accessible name.
  explicit PictureView(const QString& name, QWidget* parent = nullptr);

  void setPicture(Picture picture);
  [[nodiscard]] const Picture& picture() const { return picture_; }

  [[nodiscard]] double zoom() const { return zoom_; }
  void zoomBy(double factor);
  void fit();  // the whole picture, however small that makes it
  void resetZoom();
  void reveal(const QRectF& box);

  [[nodiscard]] QPointF toPicture(QPointF inView) const { return (inView - origin()) / zoom_; }
  [[nodiscard]] QPoint toView(QPointF inPicture) const { return (inPicture * zoom_ + origin()).toPoint(); }

  [[nodiscard]] QSize sizeHint() const override { return {420, 300}; }

 protected:
  // Drawn below and above the picture, in its coordinates.
  [[nodiscard]] virtual Picture underlay() const { return {}; }
  [[nodiscard]] virtual Picture overlay() const { return {}; }
  virtual void viewMoved() {}
  [[nodiscard]] Picture takePicture() { return std::exchange(picture_, {}); }

  // Words on a wash near `point`, moved so that all of them are in view.
  void addCallout(Picture& layer, const std::string& words, QPointF point, Ink ink, Ink wash) const;

  void paintEvent(QPaintEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;
  void wheelEvent(QWheelEvent* event) override;
  void scrollContentsBy(int dx, int dy) override;
  // These pan. A subclass passes on the events that it has no use for.
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;

 private:
  enum class Zooming : std::uint8_t { ByItself, Fitted, ByUser };

  [[nodiscard]] QPointF origin() const;
  [[nodiscard]] double fittingZoom() const;
  void zoomAbout(double zoom, QPointF inView);
  void scrollBy(QPointF distance);
  void arrange();

  Picture picture_;
  double zoom_ = 1;
  Zooming zooming_ = Zooming::ByItself;
  std::optional<QPointF> grip_;
};

}  // namespace pedigree::gui
