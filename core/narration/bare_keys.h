// Every role knows every public key from the start, so a drawing that sends one unprotected looks safer than it is.
#pragma once

#include "core/narration/desired_run.h"

namespace pedigree {

// Of each public key that a message brings with nothing to vouch for it: no shared key, and no signature but its own.
void warnOfBareKeys(const DesiredRun& run, Diagnostics& diagnostics);

}  // namespace pedigree
