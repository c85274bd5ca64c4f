// Plays the run that the labels describe: one run of each role, each by an agent of its own, every message delivered.
// If that gets stuck, the protocol does not work, and whatever finishes does so only with the attacker's help.
#pragma once

#include "core/protocol/protocol.h"

namespace pedigree::spdl {

// Warns of the first step that fails. A '!' label promises nothing, and with `hasHelpers` neither does the inside of
// any term but a tuple, since a helper may rewrite it on the way.
void warnIfStuck(const Protocol& protocol, bool hasHelpers, Diagnostics& diagnostics);

}  // namespace pedigree::spdl
