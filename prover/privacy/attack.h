// From an execution of the ideal protocol to an attack on the real one.
#pragma once

#include "core/protocol/trace.h"
#include "prover/privacy/ideal.h"

namespace pedigree::privacy {

// Makes the guess right, and replays the trace in both real variants. If the attacker tells them apart: the first
// variant's execution in the roles of `source`, which the ideal protocol was made from, with the test as its evidence.
std::optional<Trace> attackFrom(const Ideal& ideal, const Protocol& source, Trace trace);

}  // namespace pedigree::privacy
