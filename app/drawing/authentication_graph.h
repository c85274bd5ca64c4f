// The authentication graph of Sprenger and Basin, "Refining Security Protocols", Figure 7.
//
// Requirements have no order, so the roles stand in a ring, each with its notes in its node. The ring grows until no
// label touches a node, another label or another's arrow.
#pragma once

#include "app/drawing/sequence.h"

namespace pedigree::gui {

// The direction from the middle of the ring to a role, with y pointing down. The first two roles are at the bottom.
QPointF bearingOf(std::size_t role, std::size_t roles);

// In the result, the heads are the nodes and the rows have only their labels.
SequenceChart layOutAuthenticationGraph(const Sequence& sequence);

}  // namespace pedigree::gui
