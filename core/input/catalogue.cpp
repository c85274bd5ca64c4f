#include "core/input/catalogue.h"

#include <algorithm>

#include "core/derivation/built_in_rules.h"
#include "core/input/load.h"
#include "core/notation/reader.h"
#include "core/text/bundled.h"
#include "core/text/decode.h"

namespace pedigree {

CatalogueFile catalogueOf(const Source& source, const std::string& path, const std::string& folder) {
  CatalogueFile file{path, folder};
  for (const Item& item : source.items) {
    if (const auto* import = std::get_if<Import>(&item)) file.imports.push_back(import->file);
    const auto* definition = std::get_if<Definition>(&item);
    if (definition == nullptr) continue;
    CatalogueFile::Entry& entry = file.entries.emplace_back(CatalogueFile::Entry{definition->name});
    if (!definition->derivation) continue;
    entry.step = stepNameOf(*definition->derivation);
    for (const Reference& parent : definition->derivation->parents) entry.parents.push_back(parent.protocol);
  }
  return file;
}

std::vector<CatalogueFile> catalogueOfLessons() {
  std::vector<CatalogueFile> files;
  for (const std::string& name : bundledDerivations()) {
    Diagnostics ignored;
    const Source source = readSource(bundledText("derivations/" + name).value_or(""), ignored);
    files.push_back(catalogueOf(source, std::string(bundledPrefix) + name, "Library"));
  }
  return files;
}

std::vector<CatalogueFile> catalogueOfFolder(const std::string& folder) {
  constexpr std::size_t mostLookedAt = 20'000;
  namespace fs = std::filesystem;
  std::vector<CatalogueFile> files;
  std::error_code error;
  fs::recursive_directory_iterator next(folder, fs::directory_options::skip_permission_denied, error);
  for (std::size_t seen = 0; !error && next != fs::end(next) && seen < mostLookedAt; next.increment(error), ++seen) {
    const fs::path& path = next->path();
    if (path.extension() != ".pdg" && !isForeign(path)) continue;
    const std::string text = readTextFile(path).value_or("");
    Diagnostics ignored;  // They are shown when the file is opened.
    files.push_back(
        catalogueOf(path.extension() == ".pdg" ? readSource(text, ignored) : Source(), path.string(), folder));
    if (path.extension() == ".pdg") continue;
    for (const Protocol& protocol : readForeign(text, path.string()).protocols)
      files.back().entries.push_back({protocol.name});
  }
  std::ranges::sort(files, {}, &CatalogueFile::path);
  return files;
}

}  // namespace pedigree
