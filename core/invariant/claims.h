// Goals as formulas about a compiled protocol. An invariant holds in every state, so also right after the claim.
#pragma once

#include <optional>

#include "core/invariant/compile.h"

namespace pedigree {

// Nothing for a goal that speaks of order, of counting or of keys that leak: history predicates record none of these.
std::optional<Formula> claimOf(const CompiledProtocol& compiled, const Protocol& protocol, const Goal& goal);

}  // namespace pedigree
