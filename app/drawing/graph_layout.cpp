#include "app/drawing/graph_layout.h"

#include <fmt/format.h>
#include <gvc.h>

#include <memory>
#include <mutex>
#include <span>
#include <string>

#include "app/drawing/graph_shelves.h"

namespace pedigree::gui {
namespace {

constexpr double pointsPerInch = 72;
// Routing round nodes takes most of the time on a large graph, where single edges are too small to see.
constexpr std::size_t mostRoutedNodes = 150;

// Graphviz takes its strings as `char*`, hence the copies.
void declare(Agraph_t* graph, int kind, std::string name, std::string value) {
  agattr(graph, kind, name.data(), value.data());
}

void setInches(Agnode_t* node, std::string name, double points) {
  std::string value = fmt::format("{:.3f}", points / pointsPerInch);
  agset(node, name.data(), value.data());
}

void declareStyle(Agraph_t* graph, bool isRouted) {
  declare(graph, AGRAPH, "ranksep", "0.3");
  declare(graph, AGRAPH, "nodesep", "0.22");
  declare(graph, AGRAPH, "splines", isRouted ? "spline" : "none");
  declare(graph, AGNODE, "shape", "box");
  declare(graph, AGNODE, "label", "");
  declare(graph, AGNODE, "fixedsize", "true");
  declare(graph, AGNODE, "width", "1");
  declare(graph, AGNODE, "height", "1");
  declare(graph, AGEDGE, "dir", "none");
  if (isRouted) {
    declare(graph, AGEDGE, "tailport", "s");
    declare(graph, AGEDGE, "headport", "n");
  } else {
    declare(graph, AGRAPH, "nslimit", "0.2");
    declare(graph, AGRAPH, "mclimit", "0.2");
  }
}

// What dot has found out about a graph, node or edge.
template <typename Info>
const Info& infoOf(void* object) {
  return *static_cast<const Info*>(static_cast<void*>(static_cast<Agobj_t*>(object)->data));
}

std::vector<NodePosition> routeOf(Agedge_t* edge, double top) {
  std::vector<NodePosition> route;
  const splines* curves = infoOf<Agedgeinfo_t>(edge).spl;
  if (curves == nullptr || curves->size != 1) return route;
  for (const pointf& point : std::span(curves->list->list, static_cast<std::size_t>(curves->list->size))) {
    route.push_back({point.x, top - point.y});
  }
  return route;
}

// For an installation that lacks Graphviz's dot plug-in: one column, which is poor but hides nothing.
void layOutInColumn(GraphLayout& layout) {
  double y = 0;
  for (const auto& [width, height] : layout.shape.sizes) {
    layout.centres.push_back({width / 2, y + height / 2});
    y += height + 24;
  }
  layout.routes.resize(layout.shape.edges.size());
}

}  // namespace

GraphLayout layOutGraph(const GraphShape& shape) {
  GraphLayout layout{shape};
  if (shape.sizes.empty()) return layout;
  // Graphviz keeps the state of a layout in globals.
  static std::mutex graphviz;
  const std::scoped_lock lock(graphviz);
  // Each new context leaks the text of the plug-ins' configuration, so there is only one.
  static const std::unique_ptr<GVC_t, int (*)(GVC_t*)> context(gvContext(), gvFreeContext);
  std::string name = "derivation";
  const std::unique_ptr<Agraph_t, int (*)(Agraph_t*)> graph(agopen(name.data(), Agdirected, nullptr), agclose);
  declareStyle(graph.get(), shape.sizes.size() <= mostRoutedNodes);

  std::vector<Agnode_t*> nodes;
  for (const auto& [width, height] : shape.sizes) {
    name = std::to_string(nodes.size());
    nodes.push_back(agnode(graph.get(), name.data(), 1));
    setInches(nodes.back(), "width", width);
    setInches(nodes.back(), "height", height);
  }
  std::vector<Agedge_t*> edges;
  edges.reserve(shape.edges.size());
  for (const auto& [from, to] : shape.edges) edges.push_back(agedge(graph.get(), nodes[from], nodes[to], nullptr, 1));

  if (gvLayout(context.get(), graph.get(), "dot") != 0) {
    layOutInColumn(layout);
    return layout;
  }
  const double top = infoOf<Agraphinfo_t>(graph.get()).bb.UR.y;
  for (Agnode_t* node : nodes) {
    const pointf centre = infoOf<Agnodeinfo_t>(node).coord;
    layout.centres.push_back({centre.x, top - centre.y});
  }
  for (Agedge_t* edge : edges) layout.routes.push_back(routeOf(edge, top));
  gvFreeLayout(context.get(), graph.get());
  shelveParts(layout);
  return layout;
}

}  // namespace pedigree::gui
