// Gives any bytes to one of the readers, and goes on with what it has read as the programs do.
#pragma once

#include <string>

namespace pedigree {

// `reader` is pdg, spdl, taps, result or workspace. Returns whether it took the bytes without an error. Throws if it
// breaks a promise, such as that written text reads back.
bool tryReader(const std::string& reader, const std::string& bytes);

}  // namespace pedigree
