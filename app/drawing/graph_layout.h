// Lays out boxes and arrows in ranks, top to bottom, with the linked Graphviz. Users' text never reaches it.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "core/workspace/workspace.h"

namespace pedigree::gui {

struct GraphShape {
  std::vector<std::pair<double, double>> sizes;  // of each node: width and height
  std::vector<std::pair<std::size_t, std::size_t>> edges;
  bool operator==(const GraphShape&) const = default;
};

struct GraphLayout {
  GraphShape shape;
  std::vector<NodePosition> centres;  // y grows downward, and the top left of the whole is the origin
  // For each edge, a start and then three points for each cubic curve; empty where any plain curve will do.
  std::vector<std::vector<NodePosition>> routes;
};

// Graphviz is not reentrant: call this from one thread only.
GraphLayout layOutGraph(const GraphShape& shape);

}  // namespace pedigree::gui
