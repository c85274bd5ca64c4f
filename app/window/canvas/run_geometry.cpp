#include "app/window/canvas/run_geometry.h"

#include <algorithm>
#include <cmath>

#include "core/derivation/editing/narration.h"

namespace pedigree::gui {
namespace {

constexpr double gripReach = 16;
constexpr double reachBelow = 20;  // The next message belongs at the end, which is easily overshot.

QRectF arrowBox(const QLineF& arrow) {
  return QRectF(arrow.p1(), arrow.p2()).normalized().adjusted(0, -5, 0, 5);
}

Hit gripAt(const RunChart& chart, QPointF point, const std::set<std::size_t>& selected) {
  const SequenceChart::Row* row = selected.size() == 1 ? rowOf(chart, *selected.begin()) : nullptr;
  if (row == nullptr || row->arrow.isNull()) return {};
  if (QLineF(point, row->arrow.p1()).length() < 7) return {Hit::Kind::Tail, *selected.begin()};
  if (QLineF(point, row->arrow.p2()).length() < 7) return {Hit::Kind::Tip, *selected.begin()};
  return {};
}

}  // namespace

Hit hitAt(const RunChart& chart, QPointF point, const std::set<std::size_t>& selected) {
  const SequenceChart& layout = chart.layout;
  if (const Hit grip = gripAt(chart, point, selected); grip.kind != Hit::Kind::Nothing) return grip;
  if (layout.title.contains(point)) return {Hit::Kind::Title};
  if (newRoleBox(chart).contains(point)) return {Hit::Kind::NewRole};
  for (std::size_t i = 0; i < chart.rows.size(); ++i) {
    if (layout.rows[i].label.contains(point)) return {Hit::Kind::Label, chart.rows[i]};
  }
  if (const std::optional<std::size_t> head = headAt(chart, point)) return {Hit::Kind::Head, *head};
  for (std::size_t i = 0; i < chart.footnotes.size(); ++i) {
    if (layout.footnotes[i].contains(point)) return {Hit::Kind::Label, chart.footnotes[i]};
  }
  if (chart.isGraph) return {};
  const std::optional<std::size_t> role = lifelineNear(chart, point.x(), gripReach);
  if (role && point.y() >= layout.top && point.y() <= layout.bottom + reachBelow) return {Hit::Kind::Lifeline, *role};
  for (const std::size_t statement : chart.rows) {
    if (extentOf(chart, statement).value_or(QRectF()).contains(point)) return {Hit::Kind::Label, statement};
  }
  return {};
}

std::optional<std::size_t> headAt(const RunChart& chart, QPointF point) {
  for (std::size_t i = 0; i < chart.layout.heads.size(); ++i) {
    if (chart.layout.heads[i].contains(point)) return i;
  }
  return std::nullopt;
}

QRectF newRoleBox(const RunChart& chart) {
  constexpr QSizeF size(58, 26);
  const SequenceChart& layout = chart.layout;
  if (layout.heads.empty()) return {{layout.title.center().x() - size.width() / 2, layout.top}, size};
  if (chart.isGraph) return {{layout.picture.size.width(), layout.top}, size};
  return {{layout.heads.back().right() + 14, layout.heads.back().center().y() - size.height() / 2}, size};
}

double lifelineAt(const RunChart& chart, std::size_t role) {
  return chart.layout.heads[role].center().x();
}

std::optional<std::size_t> lifelineNear(const RunChart& chart, double x, double reach) {
  std::optional<std::size_t> nearest;
  for (std::size_t role = 0; role < chart.layout.heads.size(); ++role) {
    const double distance = std::abs(lifelineAt(chart, role) - x);
    if (distance > reach) continue;
    reach = distance;
    nearest = role;
  }
  return nearest;
}

const SequenceChart::Row* rowOf(const RunChart& chart, std::size_t statement) {
  const auto found = std::ranges::find(chart.rows, statement);
  return found == chart.rows.end() ? nullptr : &chart.layout.rows[static_cast<std::size_t>(found - chart.rows.begin())];
}

std::optional<QRectF> extentOf(const RunChart& chart, std::size_t statement) {
  const SequenceChart::Row* row = rowOf(chart, statement);
  if (row == nullptr || row->arrow.isNull()) return labelBox(chart, statement);
  return row->label.united(arrowBox(row->arrow));
}

std::size_t insertionAt(const RunChart& chart, const std::vector<Statement>& statements, double y) {
  for (std::size_t i = 0; i < chart.rows.size(); ++i) {
    if (y < chart.layout.rows[i].arrow.y1()) return i == 0 ? chart.rows[0] : chart.rows[i - 1] + 1;
  }
  return endOfDrawing(statements);
}

double heightBefore(const RunChart& chart, std::size_t statement) {
  for (std::size_t i = 0; i < chart.rows.size(); ++i) {
    if (chart.rows[i] >= statement) return chart.layout.rows[i].top + 2;
  }
  return (chart.rows.empty() ? chart.layout.top : chart.layout.rows.back().bottom) + 16;
}

}  // namespace pedigree::gui
