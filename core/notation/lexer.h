// Splits .pdg text into tokens. Typography from papers and word processors gives the same tokens as plain text.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/text/diagnostic.h"

namespace pedigree::notation {

struct Token {
  enum class Kind : std::uint8_t { Word, Number, Text, Symbol, Comment, LineEnd, End, Invalid };

  Kind kind = Kind::End;
  std::string text;  // for an invalid token, what is wrong with it
  Place place;
};

// The last token is an End.
std::vector<Token> tokenize(std::string_view text);

}  // namespace pedigree::notation
