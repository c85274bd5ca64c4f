#include "core/text/wording.h"

#include <algorithm>
#include <cctype>

namespace pedigree {
namespace {

bool sameLetter(char one, char other) {
  return std::tolower(static_cast<unsigned char>(one)) == std::tolower(static_cast<unsigned char>(other));
}

// Edit distance that ignores case and counts a swap of neighbours as one slip.
std::size_t slips(std::string_view one, std::string_view other) {
  std::vector<std::vector<std::size_t>> cost(one.size() + 1, std::vector<std::size_t>(other.size() + 1));
  for (std::size_t i = 0; i <= one.size(); ++i) {
    for (std::size_t j = 0; j <= other.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      const std::size_t change = sameLetter(one[i - 1], other[j - 1]) ? 0 : 1;
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + change});
      if (i > 1 && j > 1 && sameLetter(one[i - 1], other[j - 2]) && sameLetter(one[i - 2], other[j - 1])) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost.back().back();
}

}  // namespace

std::string suggestion(std::string_view misspelt, const std::vector<std::string>& candidates) {
  constexpr std::size_t longestWord = 64;
  if (misspelt.size() > longestWord) return {};
  std::size_t fewest = (misspelt.size() + 1) / 3 + 1;
  std::string closest;
  for (const std::string& candidate : candidates) {
    const std::size_t distance = slips(misspelt, candidate);
    if (distance >= fewest || candidate == misspelt) continue;
    fewest = distance;
    closest = candidate;
  }
  return closest.empty() ? "" : "; did you mean '" + closest + "'?";
}

std::string join(const std::vector<std::string>& words, std::string_view separator) {
  std::string result;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0) result += separator;
    result += words[i];
  }
  return result;
}

std::string listInWords(const std::vector<std::string>& words) {
  if (words.size() < 2) return join(words, "");
  return join({words.begin(), words.end() - 1}, ", ") + " and " + words.back();
}

std::string counted(std::size_t count, std::string_view noun) {
  return std::to_string(count) + " " + std::string(noun) + (count == 1 ? "" : "s");
}

std::string listOfChoices(std::vector<std::string> names) {
  constexpr std::size_t most = 12;
  if (names.size() > most) {
    const std::size_t rest = names.size() - most + 1;
    names.resize(most);
    names.back() = counted(rest, "other");
  }
  return listInWords(names);
}

}  // namespace pedigree
