#include "app/drawing/graph_shelves.h"

#include <QRectF>
#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace pedigree::gui {
namespace {

constexpr double partGap = 18;
constexpr double narrowestShelf = 330;  // two cards
constexpr double pageAspect = 0.45;     // width to height, about that of the Derivation pane

// For each node, the first node of its connected part.
std::vector<std::size_t> partsOf(const GraphShape& shape) {
  std::vector<std::size_t> first(shape.sizes.size());
  std::iota(first.begin(), first.end(), 0);
  const auto rootOf = [&](std::size_t node) {
    while (first[node] != node) node = first[node] = first[first[node]];
    return node;
  };
  for (const auto& [from, to] : shape.edges) {
    const std::size_t one = rootOf(from);
    const std::size_t other = rootOf(to);
    first[std::max(one, other)] = std::min(one, other);
  }
  for (std::size_t node = 0; node < first.size(); ++node) first[node] = rootOf(node);
  return first;
}

std::map<std::size_t, QRectF> boundsOf(const GraphLayout& layout, const std::vector<std::size_t>& parts) {
  std::map<std::size_t, QRectF> bounds;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const auto [width, height] = layout.shape.sizes[i];
    bounds[parts[i]] |= QRectF(layout.centres[i].x - width / 2, layout.centres[i].y - height / 2, width, height);
  }
  for (std::size_t i = 0; i < layout.routes.size(); ++i) {
    for (const NodePosition& point : layout.routes[i])
      bounds[parts[layout.shape.edges[i].first]] |= QRectF(point.x, point.y, 1, 1);
  }
  return bounds;
}

std::map<std::size_t, QPointF> movesFor(const std::map<std::size_t, QRectF>& bounds) {
  double area = 0;
  double width = narrowestShelf;
  for (const auto& [part, box] : bounds) {
    area += (box.width() + partGap) * (box.height() + partGap);
    width = std::max(width, box.width());
  }
  width = std::max(width, std::sqrt(area * pageAspect));
  std::map<std::size_t, QPointF> moves;
  QPointF next;
  double bottom = 0;
  for (const auto& [part, box] : bounds) {
    if (next.x() + box.width() > width) next = {0, bottom + partGap};
    moves[part] = next - box.topLeft();
    bottom = std::max(bottom, next.y() + box.height());
    next.rx() += box.width() + partGap;
  }
  return moves;
}

}  // namespace

void shelveParts(GraphLayout& layout) {
  const std::vector<std::size_t> parts = partsOf(layout.shape);
  const std::map<std::size_t, QPointF> moves = movesFor(boundsOf(layout, parts));
  if (moves.size() < 2) return;
  const auto shift = [&](NodePosition& point, std::size_t node) {
    point = {point.x + moves.at(parts[node]).x(), point.y + moves.at(parts[node]).y()};
  };
  for (std::size_t i = 0; i < parts.size(); ++i) shift(layout.centres[i], i);
  for (std::size_t i = 0; i < layout.routes.size(); ++i) {
    for (NodePosition& point : layout.routes[i]) shift(point, layout.shape.edges[i].first);
  }
}

}  // namespace pedigree::gui
