// A quick test that two terms, each in the view of its own role, can never have the same value.
//
// It looks at each position alone and keeps no bindings. So a clash is certain, and its absence proves nothing.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include "core/protocol/protocol.h"

namespace pedigree::spdl {

enum class Casting : std::uint8_t {
  Any,        // any agent may be in any role
  Intended,   // each role has an agent of its own, the same in both runs
  AsWritten,  // and fresh values are told apart only by their names, as when Scyther compares a send with its receive
};

struct View {
  const Term& term;
  const Role& role;
};

// The first parts of the two terms that cannot be equal.
std::optional<std::pair<const Term*, const Term*>> findClash(View one, View other, const Signature& signature,
                                                             Casting casting);

}  // namespace pedigree::spdl
