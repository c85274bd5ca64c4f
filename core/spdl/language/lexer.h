// Splits SPDL into tokens. An include is textual, so the tokens of the included file take its place.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "core/derivation/library.h"
#include "core/spdl/language/sources.h"

namespace pedigree::spdl {

struct Token {
  enum class Kind : std::uint8_t { Name, Keyword, Text, Mark, End };

  Kind kind = Kind::End;
  std::string_view text;  // points into `Sources`; a Text has lost its quotes
  Place place;
};

bool isKeyword(std::string_view word);
// SPDL has no underscore in names: it joins an event to its label.
bool isNameCharacter(char c);

// The last token is End.
std::vector<Token> tokenise(const Sources::File& file, Sources& sources, const ImportFinder& finder,
                            Diagnostics& diagnostics);

}  // namespace pedigree::spdl
