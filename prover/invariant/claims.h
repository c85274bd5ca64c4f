// Goals as formulas about a compiled protocol. An invariant holds in every state, so also right after the claim.
#pragma once

#include <string>
#include <vector>

#include "prover/invariant/compile.h"

namespace pedigree {

struct Claim {
  Formula formula;
  std::string wording = "this goal";
};

// The goal holds if all of these do. There are none for a goal that speaks of order or of long-term keys that leak:
// history predicates record neither.
std::vector<Claim> claimsOf(const CompiledProtocol& compiled, const Protocol& protocol, const Goal& goal);

}  // namespace pedigree
