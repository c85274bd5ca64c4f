// A picture: figures and lettering in named inks, independent of where it is shown.
//
// Screen, SVG, PNG and PDF all show the same picture, so what users see is what they paste into a paper.
#pragma once

#include <QColor>
#include <QFont>
#include <QPainterPath>
#include <QString>
#include <cstdint>
#include <variant>
#include <vector>

class QPainter;

namespace pedigree::gui {

enum class Theme : std::uint8_t { Light, Dark };

// A wash is the pale background that goes with an ink.
enum class Ink : std::uint8_t {
  None,
  Paper,
  Panel,
  Rule,
  Faint,
  Text,
  Accent,
  AccentWash,
  Good,
  GoodWash,
  Bad,
  BadWash,
  Caution,
  CautionWash,
};

QColor colour(Ink ink, Theme theme);

enum class Face : std::uint8_t { Serif, Italic, Sans, Bold };

// In order of preference. The families of one face have the same widths, so an SVG keeps its layout elsewhere.
QStringList families(Face face);
double textWidth(const QString& text, Face face, int size);

struct Figure {
  QPainterPath path;
  Ink stroke = Ink::Text;
  Ink fill = Ink::None;
  double width = 1;
  bool isDashed = false;
};

struct Lettering {
  QPointF start;  // on the baseline
  QString text;
  Face face = Face::Sans;
  int size = 0;
  Ink ink = Ink::Text;
};

struct Picture {
  QSizeF size{0, 0};
  std::vector<std::variant<Figure, Lettering>> marks;  // later ones cover earlier ones
};

// These add marks and leave the size alone.
void place(Picture& picture, const Picture& part, QPointF topLeft);
void placeCentred(Picture& picture, const Picture& part, QPointF centre);
void addBox(Picture& picture, const QRectF& box, Ink stroke, Ink fill, double radius = 6);
void addLine(Picture& picture, const QLineF& line, Ink ink, double width = 1, bool isDashed = false);
void addArrow(Picture& picture, const QLineF& line, Ink ink, bool isDashed = false);

// Parts side by side or one above another, with `gap` between those that are not empty.
Picture beside(const std::vector<Picture>& parts, double gap, Qt::Alignment alignment = Qt::AlignVCenter);
Picture stacked(const std::vector<Picture>& parts, double gap, Qt::Alignment alignment = Qt::AlignHCenter);
Picture framed(const Picture& content, QSizeF padding, Ink stroke, Ink fill, double radius = 6);

// Unless `visible` is null, skips what lies outside it and lettering that is too small to read.
void paint(QPainter& painter, const Picture& picture, Theme theme, const QRectF& visible = {});

}  // namespace pedigree::gui
