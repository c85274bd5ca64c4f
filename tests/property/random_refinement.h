// A random protocol of guards or of channels, and a child that claims to refine it.
//
// Most of the child's messages give what the parent's arrow needs, or nearly so. The others are chosen blindly.
#pragma once

#include <string>

#include "tests/property/dice.h"

namespace pedigree::property {

// The child has this name, and comes last. It has the goals of the first protocol.
std::string randomRefinement(const Choices& choices, const std::string& name);

}  // namespace pedigree::property
