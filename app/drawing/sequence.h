// A sequence chart: lifelines, with arrows between them and notes on them. Runs and attacks share this layout.
//
// Lifelines move apart until every label fits beside its sender, so no label crosses a lifeline or another label.
#pragma once

#include <QLineF>
#include <QRectF>
#include <cstddef>
#include <string>
#include <vector>

#include "app/drawing/arrow_kind.h"
#include "app/drawing/picture.h"

namespace pedigree::gui {

struct Sequence {
  struct Lifeline {
    Picture head;
    Ink ink = Ink::Accent;
    Ink wash = Ink::AccentWash;
  };

  struct Row {
    std::size_t from = 0;
    std::size_t to = 0;  // the same as `from` for a note
    Picture label;
    Picture remark;  // below the arrow or note
    Picture number;  // in the left margin
    Ink ink = Ink::Text;
    bool isDashed = false;
    ArrowKind kind;
    Picture key;            // on the arrow
    bool isAcross = false;  // a note that concerns all lifelines, and rules them off
  };

  Picture title;
  std::vector<Lifeline> lifelines;
  std::vector<Row> rows;
  std::vector<Picture> footnotes;
  double tail = 16;  // how far the lifelines go on after the last row
};

struct SequenceChart {
  struct Row {
    QRectF label;
    QLineF arrow;  // a point, for a note
    double top = 0;
    double bottom = 0;
  };

  Picture picture;
  QRectF title;
  std::vector<QRectF> heads;
  std::vector<Row> rows;
  std::vector<QRectF> footnotes;
  double top = 0;  // of the lifelines, below their heads
  double bottom = 0;
};

// Labels are typeset to these widths.
inline constexpr double arrowLabelWidth = 290;
inline constexpr double noteWidth = 200;

// The key of a channel, to stand on its arrow. Empty without a key.
Picture keyTag(const std::string& key, Ink ink);

// Places them below the chart's bottom, and settles the height.
void addFootnotes(SequenceChart& chart, const std::vector<Picture>& footnotes);

SequenceChart layOutSequence(const Sequence& sequence);

}  // namespace pedigree::gui
