// What secrecy, agreement, authenticity and goals about steps mean, said directly and not through the goal language.
//
// The search and the replay checker both start from core/protocol/lowering.h, so neither would notice a fault there.
#pragma once

#include "core/protocol/protocol.h"
#include "core/protocol/trace.h"

namespace pedigree::property {

// A goal of another kind is left to the replay checker. Throws unless the trace is an execution that reaches the goal.
bool breaksGoal(const Protocol& protocol, const Goal& goal, const Trace& trace);

}  // namespace pedigree::property
