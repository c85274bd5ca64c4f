#include "prover/search/order.h"

#include <algorithm>

namespace pedigree::search {

void Order::undo(Mark mark) {
  for (; edges_.size() > mark.edges; edges_.pop_back()) vertices_[edges_.back().from].lastEdge = edges_.back().previous;
  vertices_.resize(mark.vertices);
}

Index Order::addVertex(Index run, Index step) {
  vertices_.push_back({.run = run, .step = step});
  return static_cast<Index>(vertices_.size() - 1);
}

void Order::link(Index before, Index after) {
  edges_.push_back({before, after, vertices_[before].lastEdge});
  vertices_[before].lastEdge = static_cast<Index>(edges_.size() - 1);
}

bool Order::tryLink(Index before, Index after) {
  if (reaches(after, before)) return false;
  link(before, after);
  return true;
}

bool Order::reaches(Index from, Index to) {
  ++visits_;
  return visit(from, to);
}

bool Order::visit(Index from, Index to) {
  if (from == to) return true;
  vertices_[from].visit = visits_;
  for (Index edge = vertices_[from].lastEdge; edge != none; edge = edges_[edge].previous) {
    if (vertices_[edges_[edge].to].visit != visits_ && visit(edges_[edge].to, to)) return true;
  }
  return false;
}

Order::Horizon Order::horizon(Index from, Index runs) {
  Horizon result;  // NOLINT(cppcoreguidelines-pro-type-member-init): only the first entries are used
  std::fill_n(result.begin(), runs, none);
  ++visits_;
  visit(from, result);
  return result;
}

void Order::visit(Index from, Horizon& horizon) {
  Vertex& vertex = vertices_[from];
  vertex.visit = visits_;
  if (vertex.run != none) horizon[vertex.run] = std::min(horizon[vertex.run], vertex.step);
  for (Index edge = vertex.lastEdge; edge != none; edge = edges_[edge].previous) {
    if (vertices_[edges_[edge].to].visit != visits_) visit(edges_[edge].to, horizon);
  }
}

std::vector<std::size_t> Order::schedule() const {
  std::vector<Index> waitsFor(vertices_.size());
  for (const Edge& edge : edges_) ++waitsFor[edge.to];
  std::vector<Index> ready;
  for (auto vertex = static_cast<Index>(vertices_.size()); vertex-- > 0;) {
    if (waitsFor[vertex] == 0) ready.push_back(vertex);
  }
  std::vector<std::size_t> runs;
  while (!ready.empty()) {
    // The attacker's moments pass first, so that a message can be received as soon as it is sent.
    auto next = std::ranges::find_if(ready, [&](Index vertex) { return vertices_[vertex].run == none; });
    if (next == ready.end()) next = std::prev(ready.end());
    const Vertex& vertex = vertices_[*next];
    ready.erase(next);
    if (vertex.run != none) runs.push_back(vertex.run);
    for (Index edge = vertex.lastEdge; edge != none; edge = edges_[edge].previous) {
      if (--waitsFor[edges_[edge].to] == 0) ready.push_back(edges_[edge].to);
    }
  }
  return runs;
}

bool Orderings::allow(Order& order, Ordering ordering) {
  const auto [before, after] = ordering;
  if (before != after && order.reaches(before, after)) return true;
  if (!mayAssume || order.reaches(after, before)) return false;
  assumed.push_back(ordering);
  return true;
}

}  // namespace pedigree::search
