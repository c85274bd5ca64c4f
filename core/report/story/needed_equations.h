// Which of a protocol's equations an attack rests on. A trace shows what the attacker sends, not how it got there.
#pragma once

#include <vector>

#include "core/protocol/protocol.h"
#include "core/protocol/trace.h"

namespace pedigree {

// The statements of those without which the attacker could not build one of its messages, or the goal's secret.
std::vector<Statement> equationsNeededBy(const Protocol& protocol, const Goal& goal, const Trace& trace);

}  // namespace pedigree
