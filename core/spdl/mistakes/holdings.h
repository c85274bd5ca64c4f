// SPDL lets a role write any term, and read any variable of a pattern. This follows what the role could really hold,
// and warns where it uses another's key or reads a value out of a hash.
//
// A role holds the constants, its own values and keys, and what it can take out of its messages. It may keep a part
// that it cannot open, pass it on, and check it once it has learnt enough.
#pragma once

#include "core/spdl/language/model.h"

namespace pedigree::spdl {

void warnOfWhatIsNotHeld(const Role& role, const Model& model, Diagnostics& diagnostics);

}  // namespace pedigree::spdl
