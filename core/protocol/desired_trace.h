// The desired run as a trace: one run of each role, in which each name stands for itself.
#pragma once

#include "core/protocol/protocol.h"
#include "core/protocol/trace.h"

namespace pedigree {

// Of a narration. Whether it can be executed is for the replay checker to say.
Trace desiredTrace(const Protocol& protocol, std::size_t victim = 0);

// What the roles send in that execution, or offer at the tail of a guard, in the order of the messages' numbers.
std::vector<Term> desiredMessages(const Protocol& protocol);

// The fresh values, reused exponents and times that the roles make, in the order in which those messages first hold
// them.
std::vector<Symbol> desiredValues(const Protocol& protocol);

}  // namespace pedigree
