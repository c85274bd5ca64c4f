// Writes one role: its declarations, what the protocol assumes of its agents, its steps and its claims.
#pragma once

#include <string>

#include "core/protocol/protocol.h"
#include "core/spdl/writing/vocabulary.h"

namespace pedigree::spdl {

// `role` is an index into the protocol's roles. Goals that SPDL cannot express are left out.
std::string writeRole(const Protocol& protocol, std::size_t role, Vocabulary& vocabulary);

}  // namespace pedigree::spdl
