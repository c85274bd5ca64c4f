// The words and signs of a .taps file.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/text/diagnostic.h"

namespace pedigree::taps {

struct Token {
  std::string text;  // empty at the end of the file
  bool isWord = false;
  bool followsSpace = false;
  Place place;
};

// The last token is the end. Throws a Diagnostic for a comment that is not closed.
std::vector<Token> tokenize(std::string_view text);

}  // namespace pedigree::taps
