#include "core/input/taps/tokens.h"

#include <algorithm>
#include <cctype>

#include "core/text/decode.h"

namespace pedigree::taps {
namespace {

bool isWordCharacter(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0;
}

std::size_t lengthOfToken(std::string_view rest) {
  if (isWordCharacter(rest.front()))
    return static_cast<std::size_t>(std::ranges::find_if_not(rest, isWordCharacter) - rest.begin());
  for (const std::string_view sign : {"<=>", "=>", "->", "/\\", "\\/", "!="}) {
    if (rest.starts_with(sign)) return sign.size();
  }
  return static_cast<std::size_t>(std::find_if_not(rest.begin() + 1, rest.end(), isContinuationByte) - rest.begin());
}

}  // namespace

std::vector<Token> tokenize(std::string_view text) {
  std::vector<Token> tokens;
  Place place{1, 1};
  bool followsSpace = false;
  while (!text.empty()) {
    const bool isComment = text.starts_with("/*");
    if (isComment && text.find("*/", 2) == std::string_view::npos) throw errorAt(place, "this comment is never closed");
    const std::size_t length = isComment ? text.find("*/", 2) + 2 : lengthOfToken(text);
    const bool isSpace =
        isComment || std::isspace(static_cast<unsigned char>(text.front())) != 0 || text.starts_with("\u00A0");
    if (!isSpace && length > mostBytesInWord) throw errorAt(place, overlongWord());
    if (!isSpace)
      tokens.push_back({std::string(text.substr(0, length)), isWordCharacter(text.front()), followsSpace, place});
    followsSpace = isSpace;
    for (const char c : text.substr(0, length)) {
      place = c == '\n' ? Place{place.line + 1, 1} : Place{place.line, place.column + (isContinuationByte(c) ? 0 : 1)};
    }
    text.remove_prefix(length);
  }
  tokens.push_back({.place = place});
  return tokens;
}

}  // namespace pedigree::taps
