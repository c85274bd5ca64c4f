// The declarations that open a written file: types, constants, inverses, and what the attacker holds.
#pragma once

#include <string>
#include <vector>

#include "core/protocol/protocol.h"
#include "core/spdl/writing/vocabulary.h"

namespace pedigree::spdl {

// Call it once the roles are written: it declares the types, texts and hashes that they have asked words for.
std::string writePreamble(const std::vector<const Protocol*>& protocols, Vocabulary& vocabulary);

}  // namespace pedigree::spdl
