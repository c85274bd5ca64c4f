// What a proof is limited to: the parts of the model that its reader might not expect.
#pragma once

#include <string>
#include <vector>

#include "core/protocol/protocol.h"

namespace pedigree {

// Short sentences, and only those that bear on this protocol and goal.
std::vector<std::string> scopeOf(const Protocol& protocol, const Goal& goal, bool isUntyped);

}  // namespace pedigree
