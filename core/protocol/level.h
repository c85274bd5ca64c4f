// The levels of Sprenger and Basin, "Refining Security Protocols". A protocol's level is read off its statements.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/notation/source.h"

namespace pedigree {

enum class Level : std::uint8_t {
  Requirements,
  Guards,
  Channels,      // its messages hold no cryptography
  Cryptography,  // some do, whatever channels they are on
};

Level levelOf(const std::vector<Statement>& statements);
std::string toString(Level level);  // "level 1: guards"

// Whether the term is a name, a text or a tuple of such.
bool isPlain(const Term& term);

}  // namespace pedigree
