// What lies where in the drawing of a run.
#pragma once

#include <cstdint>

#include "app/drawing/run_chart.h"

namespace pedigree::gui {

struct Hit {
  enum class Kind : std::uint8_t { Nothing, Title, Head, NewRole, Lifeline, Label, Tail, Tip };

  Kind kind = Kind::Nothing;
  std::size_t index = 0;  // of a role for a head or a lifeline, and otherwise of a statement
  bool operator==(const Hit&) const = default;
};

// The ends of an arrow can be gripped only while it is selected, so that a drag from a lifeline always draws.
Hit hitAt(const RunChart& chart, QPointF point, const std::set<std::size_t>& selected);

std::optional<std::size_t> headAt(const RunChart& chart, QPointF point);
// The button after the last head.
QRectF newRoleBox(const RunChart& chart);
double lifelineAt(const RunChart& chart, std::size_t role);
std::optional<std::size_t> lifelineNear(const RunChart& chart, double x, double reach);

// Null for a footnote.
const SequenceChart::Row* rowOf(const RunChart& chart, std::size_t statement);
// The label with its arrow.
std::optional<QRectF> extentOf(const RunChart& chart, std::size_t statement);

// Where a statement goes that is dropped at height `y`, and the height at which that place is marked.
std::size_t insertionAt(const RunChart& chart, const std::vector<Statement>& statements, double y);
double heightBefore(const RunChart& chart, std::size_t statement);

}  // namespace pedigree::gui
