#include "app/drawing/picture.h"

#include <QFontMetricsF>
#include <QPainter>
#include <algorithm>
#include <array>
#include <map>
#include <utility>

namespace pedigree::gui {
namespace {

// In the order of `Ink`.
constexpr std::array<QRgb, 14> lightInks{0x000000, 0xffffff, 0xf3f5f8, 0xb9c0cb, 0x616b7a, 0x1b2029, 0x2458b3,
                                         0xe6eefc, 0x1a7340, 0xe2f4e8, 0xbb2a26, 0xfdeae8, 0x8f5c00, 0xfff1c9};
constexpr std::array<QRgb, 14> darkInks{0x000000, 0x1c1f25, 0x282c34, 0x535b68, 0x9fa8b6, 0xe7eaef, 0x86b1ff,
                                        0x27354f, 0x6fd397, 0x1e3a2a, 0xff8d85, 0x472625, 0xf0c060, 0x483b1a};

QFont fontOf(Face face, int size) {
  QFont font(families(face));
  font.setStyleHint(face == Face::Serif || face == Face::Italic ? QFont::Serif : QFont::SansSerif);
  font.setPixelSize(size);
  font.setItalic(face == Face::Italic);
  font.setBold(face == Face::Bold);
  // Without hinting and kerning, a text is as wide as its letters at every zoom and on every device.
  font.setHintingPreference(QFont::PreferNoHinting);
  font.setKerning(false);
  return font;
}

constexpr double smallestLegible = 2;  // pixels
constexpr int measuringSize = 200;
constexpr char16_t asciiCount = 128;
using Widths = std::array<double, asciiCount>;

Widths measureAscii(Face face) {
  const QFontMetricsF metrics(fontOf(face, measuringSize));
  Widths widths{};
  for (char16_t c = ' '; c < asciiCount - 1; ++c) widths.at(c) = metrics.horizontalAdvance(QChar(c));
  return widths;
}

void paintFigure(QPainter& painter, const Figure& figure, Theme theme) {
  QPen pen(colour(figure.stroke, theme), figure.width, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin);
  if (figure.isDashed) pen.setDashPattern({4, 4});
  painter.setPen(figure.stroke == Ink::None ? QPen(Qt::NoPen) : pen);
  painter.setBrush(figure.fill == Ink::None ? QBrush() : QBrush(colour(figure.fill, theme)));
  painter.drawPath(figure.path);
}

QRectF roughBounds(const Figure& figure) {
  return figure.path.controlPointRect().adjusted(-2, -2, 2, 2);
}

QRectF roughBounds(const Lettering& lettering) {
  const double size = lettering.size;
  return {lettering.start - QPointF(size, size),
          QSizeF(size * static_cast<double>(lettering.text.size() + 2), 2 * size)};
}

double alignedOffset(double room, Qt::Alignment alignment) {
  return alignment.testAnyFlags(Qt::AlignCenter) ? room / 2 : 0;
}

}  // namespace

QColor colour(Ink ink, Theme theme) {
  if (ink == Ink::None) return Qt::transparent;
  return (theme == Theme::Light ? lightInks : darkInks).at(static_cast<std::size_t>(ink));
}

QStringList families(Face face) {
  if (face == Face::Serif || face == Face::Italic) return {"Nimbus Roman", "Liberation Serif", "Times New Roman"};
  return {"Nimbus Sans", "Liberation Sans", "Helvetica", "Arial"};
}

double textWidth(const QString& text, Face face, int size) {
  // Shaping every label again would take most of the time that a redraw has.
  static const std::array<Widths, 4> ascii{measureAscii(Face::Serif), measureAscii(Face::Italic),
                                           measureAscii(Face::Sans), measureAscii(Face::Bold)};
  double width = 0;
  QString others;
  for (const QChar c : text) {
    if (c.unicode() < asciiCount) {
      width += ascii.at(static_cast<std::size_t>(face)).at(c.unicode());
    } else {
      others += c;
    }
  }
  if (!others.isEmpty()) width += QFontMetricsF(fontOf(face, measuringSize)).horizontalAdvance(others);
  return width * size / measuringSize;
}

void place(Picture& picture, const Picture& part, QPointF topLeft) {
  for (auto mark : part.marks) {
    if (auto* figure = std::get_if<Figure>(&mark)) figure->path.translate(topLeft);
    if (auto* lettering = std::get_if<Lettering>(&mark)) lettering->start += topLeft;
    picture.marks.push_back(std::move(mark));
  }
}

void placeCentred(Picture& picture, const Picture& part, QPointF centre) {
  place(picture, part, centre - QPointF(part.size.width(), part.size.height()) / 2);
}

void addBox(Picture& picture, const QRectF& box, Ink stroke, Ink fill, double radius) {
  QPainterPath path;
  path.addRoundedRect(box, radius, radius);
  picture.marks.emplace_back(Figure{path, stroke, fill});
}

void addLine(Picture& picture, const QLineF& line, Ink ink, double width, bool isDashed) {
  QPainterPath path(line.p1());
  path.lineTo(line.p2());
  picture.marks.emplace_back(Figure{path, ink, Ink::None, width, isDashed});
}

void addArrow(Picture& picture, const QLineF& line, Ink ink, bool isDashed) {
  if (line.length() < 1) return;
  const QPointF back = (line.p1() - line.p2()) / line.length();
  const QPointF side(-back.y(), back.x());
  addLine(picture, {line.p1(), line.p2() + back * 7}, ink, 1.3, isDashed);
  QPainterPath head(line.p2());
  head.lineTo(line.p2() + back * 10 + side * 4);
  head.lineTo(line.p2() + back * 7.5);
  head.lineTo(line.p2() + back * 10 - side * 4);
  head.closeSubpath();
  picture.marks.emplace_back(Figure{head, Ink::None, ink});
}

Picture beside(const std::vector<Picture>& parts, double gap, Qt::Alignment alignment) {
  Picture whole;
  for (const Picture& part : parts) whole.size.rheight() = std::max(whole.size.height(), part.size.height());
  for (const Picture& part : parts) {
    if (part.size.isEmpty()) continue;
    if (whole.size.width() > 0) whole.size.rwidth() += gap;
    place(whole, part, {whole.size.width(), alignedOffset(whole.size.height() - part.size.height(), alignment)});
    whole.size.rwidth() += part.size.width();
  }
  return whole;
}

Picture stacked(const std::vector<Picture>& parts, double gap, Qt::Alignment alignment) {
  Picture whole;
  for (const Picture& part : parts) whole.size.rwidth() = std::max(whole.size.width(), part.size.width());
  for (const Picture& part : parts) {
    if (part.size.isEmpty()) continue;
    if (whole.size.height() > 0) whole.size.rheight() += gap;
    place(whole, part, {alignedOffset(whole.size.width() - part.size.width(), alignment), whole.size.height()});
    whole.size.rheight() += part.size.height();
  }
  return whole;
}

Picture framed(const Picture& content, QSizeF padding, Ink stroke, Ink fill, double radius) {
  Picture whole{content.size + 2 * padding};
  if (stroke != Ink::None || fill != Ink::None) addBox(whole, {{0, 0}, whole.size}, stroke, fill, radius);
  place(whole, content, {padding.width(), padding.height()});
  return whole;
}

void paint(QPainter& painter, const Picture& picture, Theme theme, const QRectF& visible) {
  painter.save();
  painter.setRenderHints(QPainter::Antialiasing | QPainter::TextAntialiasing);
  std::map<std::pair<Face, int>, QFont> fonts;
  for (const auto& mark : picture.marks) {
    const QRectF bounds = std::visit([](const auto& content) { return roughBounds(content); }, mark);
    if (!visible.isNull() && !visible.intersects(bounds)) continue;
    if (const auto* figure = std::get_if<Figure>(&mark)) {
      paintFigure(painter, *figure, theme);
      continue;
    }
    const auto& lettering = std::get<Lettering>(mark);
    if (!visible.isNull() && lettering.size * painter.transform().m11() < smallestLegible) continue;
    const auto [font, isNew] = fonts.try_emplace({lettering.face, lettering.size});
    if (isNew) font->second = fontOf(lettering.face, lettering.size);
    painter.setFont(font->second);
    painter.setPen(colour(lettering.ink, theme));
    painter.drawText(lettering.start, lettering.text);
  }
  painter.restore();
}

}  // namespace pedigree::gui
