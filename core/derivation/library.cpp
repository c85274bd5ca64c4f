#include "core/derivation/library.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "core/derivation/built_in_rules.h"
#include "core/derivation/deriver.h"
#include "core/notation/reader.h"
#include "core/text/bundled.h"
#include "core/text/decode.h"
#include "core/text/replace_file.h"
#include "core/text/wording.h"

namespace pedigree {
namespace {

// Nothing for a bundled file: it imports bundled files, whatever lies in the current folder. A link that leads nowhere,
// or a file in a folder that may not be searched, counts as there, so that no lesson is taken in its place.
std::optional<std::filesystem::path> fileBeside(const std::string& name, const std::string& importer) {
  namespace fs = std::filesystem;
  if (importer.starts_with(bundledPrefix) || name.starts_with(bundledPrefix)) return std::nullopt;
  std::error_code error;
  std::vector<fs::path> importers{importer};
  if (fs::is_symlink(importer, error)) importers.push_back(realPath(importer));
  for (const fs::path& one : importers) {
    fs::path beside = normalPath(one.parent_path() / name);
    if (fs::symlink_status(beside, error).type() != fs::file_type::not_found) return beside;
  }
  return std::nullopt;
}

}  // namespace

const Protocol* findProtocol(const Library& library, const std::string& name) {
  const auto found = std::ranges::find(library.protocols, name, &Protocol::name);
  return found == library.protocols.end() ? nullptr : &*found;
}

std::optional<ImportedFile> findImport(const std::string& name, const std::string& importer) {
  if (const std::optional<std::filesystem::path> beside = fileBeside(name, importer)) {
    std::optional<std::string> text = readTextFile(*beside);
    return text ? std::optional(ImportedFile{beside->string(), std::move(*text)}) : std::nullopt;
  }
  const std::string lesson = name.substr(name.starts_with(bundledPrefix) ? std::strlen(bundledPrefix) : 0);
  const std::optional<std::string_view> bundled = bundledText("derivations/" + lesson);
  if (!bundled) return std::nullopt;
  return ImportedFile{std::string(bundledPrefix) + lesson, std::string(*bundled)};
}

std::optional<std::string> whyNotImported(const std::string& name, const std::string& importer) {
  const std::optional<std::filesystem::path> beside = fileBeside(name, importer);
  return beside ? std::optional("cannot read \"" + name + "\": " + whyUnreadable(*beside)) : std::nullopt;
}

Library derive(const Source& source, const std::string& path, const ImportFinder& finder) {
  Deriver deriver;
  deriver.update(source, {}, path, finder);
  return std::move(deriver).takeLibrary();
}

Library readLibrary(const std::string& text, const std::string& path, const ImportFinder& finder) {
  Diagnostics diagnostics;
  const Source source = readSource(text, diagnostics);
  Library library = derive(source, path, finder);
  if (!diagnostics.empty()) {
    // What is left after a syntax error is not what the author meant, so nothing may be proved of it.
    for (Protocol& protocol : library.protocols) protocol.isValid = protocol.isValid && protocol.isImported;
  } else if (source.items.empty()) {
    diagnostics.push_back(errorAt({1, 1}, "there is no protocol here; start one with 'protocol P[A, B] {'"));
  }
  library.diagnostics.insert(library.diagnostics.begin(), diagnostics.begin(), diagnostics.end());
  attachText(library.diagnostics, path, text);
  return library;
}

std::vector<RuleSummary> availableRules(const Library& library) {
  std::vector<RuleSummary> rules;
  for (const BuiltInRule& rule : builtInRules()) rules.push_back(rule.summary);
  for (const Rule& rule : library.rules) {
    std::erase_if(rules, [&](const RuleSummary& hidden) { return hidden.name == rule.name; });
    const std::string arguments = rule.variables.empty() ? "" : "optional values for " + listInWords(rule.variables);
    rules.push_back({rule.name, rule.patterns.size(), arguments, commentOf(rule.margin)});
  }
  return rules;
}

}  // namespace pedigree
