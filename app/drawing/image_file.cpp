#include "app/drawing/image_file.h"

#include <fmt/format.h>

#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>
#include <algorithm>
#include <cmath>

namespace pedigree::gui {
namespace {

constexpr double unitsPerInch = 96;

std::string svgColour(Ink ink) {
  return ink == Ink::None ? "none" : colour(ink, Theme::Light).name().toStdString();
}

std::string svgElement(const Figure& figure) {
  std::string outline;
  for (int i = 0; i < figure.path.elementCount(); ++i) {
    const QPainterPath::Element element = figure.path.elementAt(i);
    // In the order of QPainterPath::ElementType; a curve's further points need no letter.
    outline += fmt::format("{}{:.2f} {:.2f}", std::string_view("MLC ").at(element.type), element.x, element.y);
  }
  const std::string dashes = figure.isDashed ? fmt::format(R"( stroke-dasharray="{:.1f}")", 4 * figure.width) : "";
  return fmt::format(R"(<path d="{}" fill="{}" stroke="{}" stroke-width="{}"{}/>)", outline, svgColour(figure.fill),
                     svgColour(figure.stroke), figure.width, dashes);
}

std::string svgElement(const Lettering& lettering) {
  const bool isSerif = lettering.face == Face::Serif || lettering.face == Face::Italic;
  // Renderers disagree about spaces at the start of a text, so those become distance.
  const QString words = lettering.text.trimmed();
  const double indent = textWidth(lettering.text.left(lettering.text.indexOf(words)), lettering.face, lettering.size);
  const QString text = words.toHtmlEscaped();
  // With its length given, a text keeps its place in a browser that has none of the fonts.
  return fmt::format(
      R"(<text x="{:.2f}" y="{:.2f}" textLength="{:.2f}" lengthAdjust="spacingAndGlyphs" )"
      R"(font-family="{}, {}" font-size="{}"{}{} fill="{}">{}</text>)",
      lettering.start.x() + indent, lettering.start.y(), textWidth(words, lettering.face, lettering.size),
      families(lettering.face).join(", ").toStdString(), isSerif ? "serif" : "sans-serif", lettering.size,
      lettering.face == Face::Italic ? R"( font-style="italic")" : "",
      lettering.face == Face::Bold ? R"( font-weight="bold")" : "", svgColour(lettering.ink), text.toStdString());
}

std::string toPng(const Picture& picture) {
  QBuffer buffer;
  buffer.open(QIODevice::WriteOnly);
  toImage(picture).save(&buffer, "PNG");
  return buffer.data().toStdString();
}

std::string toPdf(const Picture& picture) {
  constexpr double largestPageInches = 200;  // that PDF readers accept
  constexpr int resolution = 1200;
  const double longest = std::max(picture.size.width(), picture.size.height());
  const double inchesPerUnit = std::min(1 / unitsPerInch, largestPageInches / longest);
  QBuffer buffer;
  buffer.open(QIODevice::WriteOnly);
  QPdfWriter writer(&buffer);
  writer.setCreator("Pedigree");
  writer.setResolution(resolution);
  writer.setPageSize(QPageSize(picture.size * inchesPerUnit, QPageSize::Inch, {}, QPageSize::ExactMatch));
  writer.setPageMargins({0, 0, 0, 0});
  QPainter painter(&writer);
  painter.scale(inchesPerUnit * resolution, inchesPerUnit * resolution);
  paint(painter, picture, Theme::Light);
  painter.end();
  return buffer.data().toStdString();
}

}  // namespace

std::string toSvg(const Picture& picture) {
  std::string svg = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
      R"(stroke-linecap="round" stroke-linejoin="round">{2}<rect width="{0}" height="{1}" fill="#ffffff"/>{2})",
      std::lround(std::ceil(picture.size.width())), std::lround(std::ceil(picture.size.height())), '\n');
  for (const auto& mark : picture.marks)
    svg += std::visit([](const auto& part) { return svgElement(part); }, mark) + '\n';
  return svg + "</svg>\n";
}

QImage toImage(const Picture& picture) {
  constexpr double mostPixels = 4e7;
  constexpr double longestSide = 30000;
  const QSizeF size = picture.size.expandedTo({1, 1});
  const double scale = std::min({3.0, std::sqrt(mostPixels / (size.width() * size.height())),
                                 longestSide / std::max(size.width(), size.height())});
  QImage image((size * scale).toSize().expandedTo({1, 1}), QImage::Format_RGB32);
  image.fill(colour(Ink::Paper, Theme::Light));
  QPainter painter(&image);
  painter.scale(scale, scale);
  paint(painter, picture, Theme::Light);
  painter.end();
  const int dotsPerMetre = qRound(scale * unitsPerInch / 0.0254);
  image.setDotsPerMeterX(dotsPerMetre);
  image.setDotsPerMeterY(dotsPerMetre);
  return image;
}

std::optional<std::string> encodePicture(const Picture& picture, const std::string& format) {
  if (format == "svg") return toSvg(picture);
  if (format == "png") return toPng(picture);
  if (format == "pdf") return toPdf(picture);
  return std::nullopt;
}

}  // namespace pedigree::gui
