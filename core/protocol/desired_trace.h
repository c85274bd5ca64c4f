// The desired run as a trace: one run of each role, in which each name stands for itself.
#pragma once

#include "core/protocol/protocol.h"
#include "core/protocol/trace.h"

namespace pedigree {

// Of a narration. Whether it can be executed is for the replay checker to say.
Trace desiredTrace(const Protocol& protocol, std::size_t victim = 0);

}  // namespace pedigree
