#include "app/drawing/sequence.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "app/drawing/typeset.h"

namespace pedigree::gui {
namespace {

constexpr double chartMargin = 16;
constexpr double narrowestGap = 170;
constexpr double labelClearance = 20;
constexpr double rowGap = 13;

double rowWidth(const Sequence::Row& row) {
  return std::max({row.label.size.width(), row.remark.size.width(), row.key.size.width()});
}

// The gap in which an arrow's label stands: gap i lies to the left of lifeline i.
std::size_t labelGap(const Sequence::Row& row) {
  return row.from < row.to ? row.from + 1 : row.from;
}

QSizeF headSize(const Sequence::Lifeline& lifeline) {
  return {std::max(54.0, lifeline.head.size.width() + 22), lifeline.head.size.height() + 12};
}

// One more than there are lifelines: the first and last are the room needed outside the outer ones.
std::vector<double> gapWidths(const Sequence& sequence) {
  const std::size_t count = sequence.lifelines.size();
  std::vector<double> gaps(count + 1, 0);
  for (std::size_t i = 0; i < count; ++i) {
    const double half = headSize(sequence.lifelines[i]).width() / 2;
    gaps[i] = i == 0 ? half : std::max(narrowestGap, gaps[i] + half + labelClearance);
    gaps[i + 1] = half;
  }
  const auto widen = [&](std::size_t gap, double width) { gaps[gap] = std::max(gaps[gap], width); };
  for (const Sequence::Row& row : sequence.rows) {
    if (row.from != row.to) {
      widen(labelGap(row), rowWidth(row) + 2 * labelClearance);
      continue;
    }
    widen(row.from, rowWidth(row) / 2 + (row.from == 0 ? 0 : labelClearance));
    widen(row.from + 1, rowWidth(row) / 2 + (row.from + 1 == count ? 0 : labelClearance));
  }
  return gaps;
}

QRectF centredBox(double x, double top, QSizeF size) {
  return {QPointF(x - size.width() / 2, top), size};
}

double lifelineX(const SequenceChart& chart, std::size_t lifeline) {
  return chart.heads[lifeline].center().x();
}

SequenceChart::Row measureRow(const SequenceChart& chart, const Sequence::Row& row, double top) {
  const double from = lifelineX(chart, row.from);
  SequenceChart::Row placed{centredBox(from, top + rowGap / 2, row.label.size), {}, top};
  double y = placed.label.center().y();
  if (row.from != row.to) {
    const std::size_t gap = labelGap(row);
    placed.label.moveCenter({(lifelineX(chart, gap - 1) + lifelineX(chart, gap)) / 2, y});
    y = placed.label.bottom() + (row.kind.guard == Guard::None ? 3 : 5) + row.key.size.height() / 2;
  }
  placed.arrow = {from, y, lifelineX(chart, row.to), y};
  placed.bottom =
      std::max(y + 4 + row.key.size.height() / 2, placed.label.bottom()) + row.remark.size.height() + rowGap / 2;
  return placed;
}

// The last stretch is straight, for the head.
void addWavyArrow(Picture& picture, const QLineF& line, Ink ink) {
  constexpr double wavelength = 12;
  constexpr int stepsPerWave = 8;
  const double direction = line.dx() < 0 ? -1 : 1;
  const int steps = stepsPerWave * static_cast<int>((line.length() - 14) / wavelength);
  QPainterPath path(line.p1());
  for (int i = 1; i <= steps; ++i) {
    const double waves = static_cast<double>(i) / stepsPerWave;
    path.lineTo(line.p1() + QPointF(direction * waves * wavelength, 2 * std::sin(2 * std::numbers::pi * waves)));
  }
  picture.marks.emplace_back(Figure{path, ink, Ink::None, 1.2});
  addArrow(picture, {path.currentPosition(), line.p2()}, ink);
}

// The dot notation: a large dot at an end of a channel says that only that role can use it.
void addChannel(Picture& picture, const Sequence::Row& row, QLineF line) {
  constexpr double radius = 5;
  const auto addDot = [&](QPointF centre, double size) {
    addBox(picture, {centre - QPointF(size, size), QSizeF(2 * size, 2 * size)}, Ink::None, row.ink, size);
  };
  if (isConfidential(row.kind.security)) {
    addDot(line.p2(), radius);
    line.setLength(line.length() - radius);
  }
  addArrow(picture, line, row.ink, row.isDashed);
  if (isAuthentic(row.kind.security)) addDot(line.p1(), radius);
}

void drawRow(Picture& picture, const Sequence::Row& row, const SequenceChart::Row& placed, double numberX) {
  place(picture, row.label, placed.label.topLeft());
  placeCentred(picture, row.number, {numberX, placed.arrow.y1()});
  const double remarkTop = placed.bottom - rowGap / 2 - row.remark.size.height();
  place(picture, row.remark, centredBox(placed.label.center().x(), remarkTop, row.remark.size).topLeft());
  if (row.from == row.to) return;
  if (row.kind.guard == Guard::None) {
    addChannel(picture, row, placed.arrow);
  } else {
    addWavyArrow(picture, placed.arrow, row.ink);
  }
  placeCentred(picture, row.key, {placed.label.center().x(), placed.arrow.y1()});
}

void drawLifeline(SequenceChart& chart, const Sequence::Lifeline& lifeline, const QRectF& head) {
  const double x = head.center().x();
  addLine(chart.picture, {x, chart.top, x, chart.bottom}, Ink::Rule, 1.4);
  addLine(chart.picture, {x - 9, chart.bottom, x + 9, chart.bottom}, Ink::Rule, 2.4);
  addBox(chart.picture, head, lifeline.ink, lifeline.wash);
  placeCentred(chart.picture, lifeline.head, head.center());
}

// Places the title and the heads, and settles the width. Returns where the rows' numbers go.
double measureHeads(SequenceChart& chart, const Sequence& sequence) {
  const std::vector<double> gaps = gapWidths(sequence);
  double gutter = 0;
  for (const Sequence::Row& row : sequence.rows) gutter = std::max(gutter, row.number.size.width());
  const double numberRoom = gutter > 0 ? gutter + 10 : 0;
  double bodyWidth = numberRoom;
  for (const double gap : gaps) bodyWidth += gap;
  double width = std::max(bodyWidth, sequence.title.size.width());
  for (const Picture& footnote : sequence.footnotes) width = std::max(width, footnote.size.width());
  chart.picture.size.setWidth(width + 2 * chartMargin);
  chart.title = centredBox(chartMargin + width / 2, chartMargin, sequence.title.size);

  double height = 0;
  for (const Sequence::Lifeline& lifeline : sequence.lifelines) height = std::max(height, headSize(lifeline).height());
  const double top = sequence.title.size.isEmpty() ? chartMargin : chart.title.bottom() + chartMargin;
  const double left = chartMargin + (width - bodyWidth) / 2;
  double x = left + numberRoom;
  for (std::size_t i = 0; i < sequence.lifelines.size(); ++i) {
    x += gaps[i];
    chart.heads.push_back(centredBox(x, top, {headSize(sequence.lifelines[i]).width(), height}));
  }
  chart.top = top + height;
  return left + gutter / 2;
}

}  // namespace

Picture keyTag(const std::string& key, Ink ink) {
  return key.empty() ? Picture() : framed(typeset(math(key, ink, termSize - 4)), {6, 0}, ink, Ink::Paper, 8);
}

SequenceChart layOutSequence(const Sequence& sequence) {
  SequenceChart chart;
  const double numberX = measureHeads(chart, sequence);
  double y = chart.top + rowGap / 2;
  for (const Sequence::Row& row : sequence.rows) {
    chart.rows.push_back(measureRow(chart, row, y));
    y = chart.rows.back().bottom;
  }
  chart.bottom = y + sequence.tail;

  place(chart.picture, sequence.title, chart.title.topLeft());
  for (std::size_t i = 0; i < chart.heads.size(); ++i) drawLifeline(chart, sequence.lifelines[i], chart.heads[i]);
  for (std::size_t i = 0; i < chart.rows.size(); ++i) {
    const double level = chart.rows[i].arrow.y1();
    if (sequence.rows[i].isAcross)
      addLine(chart.picture, {chart.heads.front().left(), level, chart.heads.back().right(), level}, Ink::Rule, 1,
              true);
    drawRow(chart.picture, sequence.rows[i], chart.rows[i], numberX);
  }
  addFootnotes(chart, sequence.footnotes);
  return chart;
}

void addFootnotes(SequenceChart& chart, const std::vector<Picture>& footnotes) {
  double y = chart.bottom + (footnotes.empty() ? 0 : 8);
  for (const Picture& footnote : footnotes) {
    chart.footnotes.push_back(centredBox(chart.title.center().x(), y + 5, footnote.size));
    place(chart.picture, footnote, chart.footnotes.back().topLeft());
    y = chart.footnotes.back().bottom();
  }
  chart.picture.size.setHeight(y + chartMargin);
}

}  // namespace pedigree::gui
