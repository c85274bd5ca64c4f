#include "core/spdl/language/sources.h"

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

namespace pedigree::spdl {
namespace {

// Past this many, further complaints mostly follow from the first ones.
constexpr std::size_t maxDiagnostics = 40;

}  // namespace

const Sources::File& Sources::add(std::string path, std::string text, Place includedAt) {
  const int lines = static_cast<int>(std::ranges::count(text, '\n')) + 1;
  files_.push_back({std::move(path), std::move(text), lines_, files_.empty() ? Place{} : inOpenedFile(includedAt)});
  lines_ += lines;
  return files_.back();
}

const Sources::File& Sources::fileOf(Place place) const {
  const auto next = std::ranges::lower_bound(files_, place.line, {}, &File::linesBefore);
  return next == files_.begin() ? *next : *std::prev(next);
}

Place Sources::inOpenedFile(Place place) const {
  const File& file = fileOf(place);
  return file.linesBefore == 0 ? place : file.includedAt;
}

Diagnostics Sources::locate(Diagnostics diagnostics) const {
  std::ranges::stable_sort(diagnostics, {}, [](const Diagnostic& diagnostic) {
    return std::tuple(diagnostic.severity, diagnostic.place.line, diagnostic.place.column);
  });
  Diagnostics located;
  std::set<std::pair<int, std::string>> said;
  for (Diagnostic& diagnostic : diagnostics) {
    if (located.size() == maxDiagnostics) break;
    if (!said.emplace(diagnostic.place.line, diagnostic.message).second) continue;
    const File& file = fileOf(diagnostic.place);
    diagnostic.place.line -= file.linesBefore;
    located.push_back(std::move(diagnostic));
    attachText(located, file.path, file.text);
  }
  return located;
}

}  // namespace pedigree::spdl
