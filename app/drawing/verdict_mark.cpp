#include "app/drawing/verdict_mark.h"

#include <initializer_list>

namespace pedigree::gui {
namespace {

using Strokes = std::vector<std::vector<QPointF>>;

Strokes strokesFor(Verdict verdict) {
  switch (verdict) {
    case Verdict::Proved:  // a tick
      return {{{4.5, 8.3}, {7, 10.8}, {11.5, 5.5}}};
    case Verdict::Conditional:  // an implication
      return {{{4, 6.6}, {8.6, 6.6}}, {{4, 9.4}, {8.6, 9.4}}, {{8.4, 4.4}, {12, 8}, {8.4, 11.6}}};
    case Verdict::Attack:  // a cross
      return {{{5.2, 5.2}, {10.8, 10.8}}, {{10.8, 5.2}, {5.2, 10.8}}};
    case Verdict::Bounded:  // less than or equal to
      return {{{10.6, 4}, {5.2, 6.5}, {10.6, 9}}, {{5.2, 11.5}, {10.6, 11.5}}};
    case Verdict::Unknown:  // a question mark
      return {{{5.8, 5.8}, {6.6, 4.4}, {8, 4}, {9.6, 4.5}, {10.2, 6}, {9.4, 7.3}, {8, 8.2}, {8, 9.2}},
              {{8, 11.8}, {8, 12}}};
    case Verdict::Vacuous:  // no entry
      return {{{4.4, 8}, {11.6, 8}}};
  }
  return {};
}

}  // namespace

std::string wordFor(const Standing& standing) {
  if (standing.verdict) return toString(*standing.verdict);
  return standing.isStale ? "stale" : "not tried";
}

std::string tallyFor(const Standing& standing, std::size_t count) {
  return std::to_string(count) + " " + wordFor(standing) +
         (standing.verdict == Verdict::Attack && count != 1 ? "s" : "");
}

Ink inkFor(const Standing& standing) {
  if (!standing.verdict || standing.verdict == Verdict::Unknown) return Ink::Faint;
  if (standing.verdict == Verdict::Proved) return Ink::Good;
  if (standing.verdict == Verdict::Attack) return Ink::Bad;
  return standing.verdict == Verdict::Bounded ? Ink::Accent : Ink::Caution;
}

Picture signFor(const Standing& standing) {
  Picture sign{{16, 16}};
  QPainterPath disc;
  disc.addEllipse(QPointF(8, 8), standing.verdict ? 7.5 : 6.5, standing.verdict ? 7.5 : 6.5);
  const Ink ink = inkFor(standing);
  sign.marks.emplace_back(standing.verdict ? Figure{disc, Ink::None, ink} : Figure{disc, ink, Ink::None, 1.2});

  Strokes strokes;
  if (standing.verdict) strokes = strokesFor(*standing.verdict);
  if (standing.isStale) strokes = {{{8, 4.6}, {8, 8.2}, {10.4, 9.6}}};  // the hands of a clock
  QPainterPath path;
  for (const std::vector<QPointF>& stroke : strokes) path.addPolygon(QList<QPointF>(stroke.begin(), stroke.end()));
  if (!strokes.empty()) sign.marks.emplace_back(Figure{path, standing.verdict ? Ink::Paper : ink, Ink::None, 1.5});
  return sign;
}

}  // namespace pedigree::gui
