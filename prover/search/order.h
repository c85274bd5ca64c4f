// What must come before what: a graph without cycles that grows and shrinks like a stack.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "prover/search/bindings.h"

namespace pedigree::search {

class Order {
 public:
  struct Mark {
    std::size_t vertices = 0;
    std::size_t edges = 0;
  };
  // For each run, its first step that comes after some vertex.
  using Horizon = std::array<Index, mostRuns>;

  [[nodiscard]] Mark mark() const { return {vertices_.size(), edges_.size()}; }
  void undo(Mark mark);

  // A step of a run, or without arguments a moment of the attacker's.
  Index addVertex(Index run = none, Index step = 0);
  // For an edge that cannot close a cycle, because one of its ends is new.
  void link(Index before, Index after);
  // False if the edge would close a cycle.
  bool tryLink(Index before, Index after);

  // Also true if they are the same.
  bool reaches(Index from, Index to);
  Horizon horizon(Index from, Index runs);

  // The runs of the steps among the vertices, in an order that the edges allow. A run goes on while it can.
  [[nodiscard]] std::vector<std::size_t> schedule() const;

 private:
  struct Vertex {
    Index lastEdge = none;
    Index run = none;
    Index step = 0;
    std::uint64_t visit = 0;
  };
  struct Edge {
    Index from = none;
    Index to = none;
    Index previous = none;
  };

  bool visit(Index from, Index to);
  void visit(Index from, Horizon& horizon);

  std::vector<Vertex> vertices_;
  std::vector<Edge> edges_;
  std::uint64_t visits_ = 0;
};

using Ordering = std::pair<Index, Index>;  // the first vertex comes before the second

// The orderings that a goal needs in order to hold.
struct Orderings {
  bool mayAssume = false;
  std::vector<Ordering> assumed;

  // Whether the order has it, or else leaves it open and it is now assumed.
  bool allow(Order& order, Ordering ordering);
};

}  // namespace pedigree::search
