#include "core/text/bundled.h"

#include <map>

namespace pedigree {
namespace {

const std::map<std::string_view, std::string_view>& texts() {
  static const std::map<std::string_view, std::string_view> all{
#include "bundled_texts.inc"
  };
  return all;
}

}  // namespace

std::optional<std::string_view> bundledText(std::string_view path) {
  const auto found = texts().find(path);
  if (found == texts().end()) return std::nullopt;
  return found->second;
}

std::vector<std::string> bundledDerivations() {
  constexpr std::string_view folder = "derivations/";
  std::vector<std::string> names;
  for (const auto& [path, text] : texts()) {
    if (path.starts_with(folder)) names.emplace_back(path.substr(folder.size()));
  }
  return names;
}

}  // namespace pedigree
