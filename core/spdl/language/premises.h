// The clauses that say what keys open and what the attacker holds: inversekeys, inversekeyfunctions, compromised and
// untrusted.
#pragma once

#include "core/spdl/language/scope.h"

namespace pedigree::spdl {

void addPremise(const Clause& clause, Scope& scope, Signature& signature, Diagnostics& diagnostics);

// Scyther has agents of its own, of whom Eve is dishonest. A constant by one of their names is that agent.
void recogniseStandardAgents(Signature& signature);
bool isStandardAgent(std::string_view name);

}  // namespace pedigree::spdl
