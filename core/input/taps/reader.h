// Reads the notation of Cohen, "First-Order Verification of Cryptographic Protocols".
#pragma once

#include <string>

#include "core/derivation/library.h"

namespace pedigree {

// Takes decoded text, and gives one protocol that is a transition system. All diagnostics are complete.
Library readTaps(const std::string& text, const std::string& path);

}  // namespace pedigree
