// Generates the annotations that Cohen writes by hand where a role strips an encryption off a ticket (section 4.6).
#pragma once

#include "core/logic/checkpoint.h"
#include "core/protocol/transitions.h"

namespace pedigree {

// A compound part of an output that some role can take for an opaque variable, and sends on, may lie bare as soon as
// its transition is taken. Annotations only choose the invariant, so a wrong one cannot lead to a wrong proof.
void annotateTickets(TransitionSystem& system, const Checkpoint& checkpoint);

// Whether pairs and the contents of encryptions lead from the message to the part.
bool isCarried(const Term& part, const Term& message);

}  // namespace pedigree
