// Edits that help to refine a protocol.
#pragma once

#include <string>
#include <vector>

#include "core/protocol/protocol.h"

namespace pedigree {

// A run to start a refinement from: guards for requirements, channels for guards, and otherwise a copy. It is a
// draft, and need not refine its parent yet.
std::vector<Statement> draftOfRefinement(const Protocol& parent);

// Adds the guards that the goals need to the definition of a protocol that draws its own run.
void addMissingGuards(Definition& definition, const Protocol& protocol);

}  // namespace pedigree
