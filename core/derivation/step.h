// One step of a derivation: a protocol's statements, computed from its parents by an instance or a rule.
#pragma once

#include "core/derivation/library.h"

namespace pedigree {

// Sets the statements, abstract functions and lineage of `child`. `parents` are those that the derivation names, in its
// order, and `rule` is the user's rule that it names, if any. Throws DerivationError.
void takeStep(const Definition& definition, const Derivation& derivation, const std::vector<const Protocol*>& parents,
              const Rule* rule, Protocol& child);

const std::vector<RuleSummary>& builtInRules();
// Whether no user's rule can have the name. One that is called like a rule of refinement hides it.
bool isReservedRule(const std::string& name);

// Whether the protocol is its one parent under an interpretation, as an instance and a reversal are.
bool isInstance(const Protocol& protocol);

}  // namespace pedigree
