// What SPDL cannot express.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/protocol/protocol.h"

namespace pedigree::spdl {

// Why the goal has no claim that means the same, if it has none.
std::optional<std::string> whyInexpressible(const Goal& goal);

// Whether some step or goal of the protocol holds a term of this kind, and where first.
std::optional<std::pair<Term, Place>> findTerm(const Protocol& protocol, Term::Kind kind);

Diagnostics refusalsOf(const std::vector<const Protocol*>& protocols);

}  // namespace pedigree::spdl
