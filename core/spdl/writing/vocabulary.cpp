#include "core/spdl/writing/vocabulary.h"

#include <algorithm>
#include <array>
#include <string_view>

#include "core/spdl/language/lexer.h"
#include "core/spdl/language/model.h"
#include "core/spdl/language/premises.h"

namespace pedigree::spdl {
namespace {

using Kind = Vocabulary::Kind;

constexpr std::array<std::string_view, 15> predeclared{"Alive",    "Commit",    "Empty",   "Niagree", "Nisynch",
                                                       "NotEqual", "Reachable", "Running", "SID",     "SKR",
                                                       "Secret",   "Weakagree", "k",       "pk",      "sk"};

// Scyther takes no name of 4096 characters, and nobody reads one of 60.
constexpr std::size_t longestWord = 60;

std::string legalForm(const std::string& wish, Kind kind) {
  std::string word = wish.substr(0, longestWord);
  const bool marksHelper = kind == Kind::Protocol && word.starts_with('@');
  std::replace_if(word.begin() + (marksHelper ? 1 : 0), word.end(), [](char c) { return !isNameCharacter(c); }, '-');
  return word.empty() ? "empty" : word;
}

bool isReserved(const std::string& word, Kind kind) {
  if (isBuiltInType(word)) return kind != Kind::Type;
  if (isStandardAgent(word)) return kind != Kind::Agent;
  return isKeyword(word) || std::ranges::count(predeclared, word) > 0;
}

}  // namespace

bool isBuiltInType(const std::string& name) {
  return std::ranges::count(builtInTypes, name) > 0;
}

std::string Vocabulary::word(Kind kind, const std::string& name, const std::string& wish) {
  const auto [entry, isNew] = words_.try_emplace({kind, name});
  if (!isNew) return entry->second;
  const std::string stem = legalForm(wish.empty() ? name : wish, kind);
  std::string word = stem;
  for (int number = 2; isReserved(word, kind) || !taken_.insert(word).second; ++number) {
    word = stem + "-" + std::to_string(number);
  }
  entry->second = word;
  return word;
}

std::vector<std::string> Vocabulary::words(Kind kind) const {
  std::vector<std::string> found;
  for (const auto& [key, word] : words_) {
    if (key.first == kind) found.push_back(word);
  }
  return found;
}

}  // namespace pedigree::spdl
