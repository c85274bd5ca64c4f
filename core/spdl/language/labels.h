// Labels pair each receive with the send that it is meant for. Niagree and Nisynch are defined by them.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "core/protocol/protocol.h"

namespace pedigree::spdl {

struct Event {
  std::size_t role = 0;
  std::size_t step = 0;
};

// The first step of that kind with each label.
std::map<std::string, Event> eventsByLabel(const Protocol& protocol, Step::Kind kind);

// Every step of the protocol's own roles, each receive after the send with its label. If roles wait for each other in a
// circle, one of them goes ahead all the same.
std::vector<Event> intendedOrder(const Protocol& protocol);

// Reports a label that is used twice, and a receive that has no send or does not fit it as they are written.
void checkLabels(const Protocol& protocol, const Signature& signature, Diagnostics& diagnostics);

// Fills in the links of each Synchronisation: the messages that, by role order and labels, come before the claim.
void linkLabels(Protocol& protocol);

}  // namespace pedigree::spdl
