// Holds a verdict against the enumeration, inside a property.
#pragma once

#include "tests/property/sample.h"

namespace pedigree::property {

// It counts among "proofs" one for which the enumeration has reached the goal and tried all executions of two runs or
// more, and among "attacks" one that the enumeration has found too.
void compare(const Protocol& protocol, const Goal& goal, const Result& result, std::size_t runs, std::size_t budget,
             Tally& tally);

}  // namespace pedigree::property
