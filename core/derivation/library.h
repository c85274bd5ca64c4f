// The protocols of one file and of the files that it imports, each derived one computed from its parents.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/notation/source.h"
#include "core/protocol/protocol.h"

namespace pedigree {

struct Library {
  std::vector<Protocol> protocols;  // imported ones first, then the file's own in its order; names are unique,
                                    // for an imported P that a later file hides is called "file.P"
  std::vector<Rule> rules;          // those that users defined
  Diagnostics diagnostics;
};

const Protocol* findProtocol(const Library& library, const std::string& name);

struct ImportedFile {
  std::string path;  // names the file in diagnostics, and tells whether it was imported before
  std::string text;
};

// Finds the file that `importer` calls `name`.
using ImportFinder = std::function<std::optional<ImportedFile>(const std::string& name, const std::string& importer)>;

// The path of a bundled derivation is this and its file name.
inline constexpr const char* bundledPrefix = "library:";

// Looks beside the importer, then in the bundled derivations.
std::optional<ImportedFile> findImport(const std::string& name, const std::string& importer);

// "cannot read …: it is larger than 2 MB", if the file lies beside the importer.
std::optional<std::string> whyNotImported(const std::string& name, const std::string& importer);

// A protocol with an error is still listed, and can be drawn, but is not valid; nor are its descendants.
// Diagnostics about `source` itself get no file or excerpt: see `attachText`.
Library derive(const Source& source, const std::string& path = "", const ImportFinder& finder = findImport);

// Reads decoded .pdg text and derives it. All diagnostics are complete.
Library readLibrary(const std::string& text, const std::string& path = "input.pdg",
                    const ImportFinder& finder = findImport);

// A rule as a menu offers it.
struct RuleSummary {
  std::string name;
  std::size_t parents = 1;
  std::string arguments;  // what to give after the parents, in words; empty if nothing is needed
  std::string purpose;
};

// The built-in rules, then the library's own.
std::vector<RuleSummary> availableRules(const Library& library);

}  // namespace pedigree
