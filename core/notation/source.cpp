#include "core/notation/source.h"

#include <algorithm>

#include "core/text/wording.h"

namespace pedigree {

std::string commentOf(const Margin& margin) {
  std::vector<std::string> lines;
  for (const std::string& line : margin.above) {
    const std::size_t start = line.find_first_not_of("# ");
    if (start == std::string::npos) {
      lines.clear();
    } else {
      lines.push_back(line.substr(start));
    }
  }
  return join(lines, " ");
}

bool isOnTerms(const Declaration& declaration) {
  return declaration.result == Sort::Term && std::ranges::count(declaration.arguments, Sort::Action) == 0;
}

}  // namespace pedigree
