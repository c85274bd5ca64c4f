// One step of a derivation: a protocol's statements, computed from its parents by an instance or a rule.
#pragma once

#include "core/derivation/library.h"

namespace pedigree {

// Sets the statements, abstract functions and lineage of `child`. `parents` are those that the derivation names, in its
// order, and `usersRule` is the rule that it names, unless that is built in. Throws DerivationError.
void takeStep(const Definition& definition, const Derivation& derivation, const std::vector<const Protocol*>& parents,
              const Rule* usersRule, Protocol& child);

// Whether the protocol is its one parent under an interpretation, as an instance and a reversal are.
bool isInstance(const Protocol& protocol);

}  // namespace pedigree
