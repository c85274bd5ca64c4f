// Refinement as an edge of the derivation tree: what the child takes over from its parents, and what it owes them.
#pragma once

#include "core/derivation/drawing.h"
#include "core/derivation/library.h"

namespace pedigree {

// For `refine`: the child's own statements, index for index, then its parents' headings, leaks and goals, unless it
// states them anew. The parents are in the child's words.
Drawing refinedDrawing(const Drawing& own, const std::vector<Drawing>& parents);

// Notes that the child is meant to refine the parent that is its `index`-th.
void noteRefinement(Lineage& child, std::size_t index, const Protocol& parent);

// Adds to a valid protocol the obligations for all that it refines.
void addObligations(Protocol& child, const std::function<const Protocol&(const std::string&)>& protocolNamed);

}  // namespace pedigree
