// Gives a drawing its meaning: roles, signature and goals.
#pragma once

#include "core/protocol/protocol.h"

namespace pedigree {

// Fills in the rest of a protocol that has its name, role names, functions and statements. It is valid afterwards
// unless an error was added.
void elaborate(Protocol& protocol, Diagnostics& diagnostics);

}  // namespace pedigree
