// Hashes of what a goal's verdict can depend on, so that an edit makes stale just the results that it touches.
//
// A digest covers the roles, the spec, the goal, and the digests of the same goal in the parents. It does not cover
// comments, places, other goals, or the names of the protocol and the goal. It takes every other field of the model
// without being told of it (fields.h).
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/protocol/protocol.h"

namespace pedigree {

// SHA-256, in hexadecimal.
std::string hashOf(std::string_view text);

// Gives each goal its digest. `parents` are those of the lineage, and have theirs.
void addDigests(Protocol& protocol, const std::vector<const Protocol*>& parents);

// The goal's digest; computed now for a protocol that `derive` did not make.
std::string digestOf(const Protocol& protocol, const Goal& goal);

}  // namespace pedigree
