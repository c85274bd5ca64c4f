// What every verdict that finds no attack has to admit, whichever method has reached it.
#pragma once

#include "prover/method/method.h"

namespace pedigree {

// Adds the scope, and makes a proof conditional where a hash may be meant as something else.
Result qualified(Result result, const Attempt& attempt);

}  // namespace pedigree
