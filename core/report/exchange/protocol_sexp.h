// Protocols and obligations as S-expressions, for other tools. docs/exchange.md gives the grammar.
#pragma once

#include <string>

#include "core/protocol/protocol.h"
#include "core/theory/obligation/obligation.h"

namespace pedigree {

// The lineage, the drawing and the spec, then the roles and goals as the provers see them.
std::string writeSexp(const Protocol& protocol);

std::string writeSexp(const Protocol& protocol, const Goal& goal, const Obligation& obligation);
std::string writeTheorySexp();

}  // namespace pedigree
