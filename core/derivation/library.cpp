#include "core/derivation/library.h"

#include <algorithm>
#include <cstring>
#include <deque>

#include "core/derivation/built_in_rules.h"
#include "core/derivation/bulk.h"
#include "core/derivation/digest.h"
#include "core/derivation/refinement.h"
#include "core/derivation/step.h"
#include "core/derivation/user_rule.h"
#include "core/narration/narration.h"
#include "core/notation/reader.h"
#include "core/obligation/obligation.h"
#include "core/refinement/advice.h"
#include "core/text/bundled.h"
#include "core/text/decode.h"
#include "core/text/replace_file.h"
#include "core/text/wording.h"

namespace pedigree {
namespace {

constexpr std::size_t longestChain = 2000;  // of parents that are defined after their children
constexpr std::size_t mostImports = 500;
constexpr std::size_t mostProtocols = 10'000;
constexpr std::size_t mostErrors = 200;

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

// The same for every way to name a file.
std::string identityOf(const std::string& path) {
  return path.starts_with(bundledPrefix) || path.empty() ? path : realPath(path).string();
}

std::string whyNotFound(const std::string& name) {
  // Only a finder that knows better passes over a lesson.
  if (bundledText("derivations/" + name)) {
    return "the file \"" + name + "\" is gone; put it back, or import \"" + bundledPrefix + name +
           "\" to take the lesson of that name";
  }
  return "cannot find \"" + name + "\" beside this file or in the library" + suggestion(name, bundledDerivations());
}

// The protocols and rules of a file and of all that it imports.
class Deriver {
 public:
  explicit Deriver(const ImportFinder& finder) : finder_(finder) {}

  Library derive(const Source& source, const std::string& path) {
    paths_.insert(identityOf(path));
    addFile(source, path, false);
    return std::move(library_);
  }

 private:
  enum class Progress : std::uint8_t { Waiting, Started, Done };
  struct Entry {
    const Definition* definition = nullptr;
    std::string file;  // without its folder and extension
    std::size_t index = 0;
    Progress progress = Progress::Waiting;
  };

  void fail(Place place, const std::string& message) { library_.diagnostics.push_back(errorAt(place, message)); }

  void addFile(const Source& source, const std::string& path, bool isImported) {
    // Imports come first, and their diagnostics are complete before any of this file's are added.
    Diagnostics missing;
    for (const Item& item : source.items) {
      if (const auto* import = std::get_if<Import>(&item)) addImport(*import, path, missing);
    }
    library_.diagnostics.insert(library_.diagnostics.end(), missing.begin(), missing.end());
    std::set<std::string> ownRules;
    const std::size_t first = library_.protocols.size();
    for (const Item& item : source.items) {
      if (library_.protocols.size() + library_.rules.size() >= mostProtocols) {
        fail(std::visit([](const auto& one) { return one.margin.place; }, item),
             "there are more than " + std::to_string(mostProtocols) + " protocols and rules");
        break;
      }
      if (const auto* rule = std::get_if<Rule>(&item)) addRule(*rule, ownRules);
      if (const auto* definition = std::get_if<Definition>(&item)) declare(*definition, path, isImported);
    }
    for (std::size_t i = first; i < library_.protocols.size(); ++i) compute(entries_.at(library_.protocols[i].name), 0);
  }

  void addImport(const Import& import, const std::string& importer, Diagnostics& missing) {
    const auto refuse = [&](const std::string& why) { missing.push_back(errorAt(import.margin.place, why)); };
    if (importedBytes_ > mostBytes || imports_ > mostImports) return;
    if (++imports_ > mostImports) {
      refuse("there are too many imports");
      return;
    }
    const std::optional<ImportedFile> file = finder_(import.file, importer);
    if (!file) {
      refuse(whyNotImported(import.file, importer).value_or(whyNotFound(import.file)));
    } else if (paths_.insert(identityOf(file->path)).second) {
      importedBytes_ += file->text.size();
      if (importedBytes_ > mostBytes) {
        refuse(overlargeImports());
        return;
      }
      const std::size_t before = library_.diagnostics.size();
      const Source& source = sources_.emplace_back(readSource(file->text, library_.diagnostics));
      attachText(library_.diagnostics, file->path, file->text);
      if (library_.diagnostics.size() == before) addFile(source, file->path, true);
      attachText(library_.diagnostics, file->path, file->text);
    }
  }

  void addRule(const Rule& rule, std::set<std::string>& ownRules) {
    if (isReservedRule(rule.name) || !ownRules.insert(rule.name).second) {
      fail(rule.margin.placeOf(rule.name), "there is already a rule called '" + rule.name + "'");
      return;
    }
    checkRule(rule, library_.diagnostics);
    std::erase_if(library_.rules, [&](const Rule& imported) { return imported.name == rule.name; });
    library_.rules.push_back(rule);
  }

  // A file's own name hides an imported one, so that a library can grow without breaking those who import it.
  void hide(const std::string& name) {
    auto entry = entries_.extract(name);
    std::string longName = entry.mapped().file + "." + name;
    while (entries_.contains(longName)) longName += "'";
    library_.protocols[entry.mapped().index].name = entry.key() = longName;
    entries_.insert(std::move(entry));
    for (Protocol& protocol : library_.protocols) {
      for (std::vector<Lineage::Parent>* some : {&protocol.lineage.parents, &protocol.lineage.refined}) {
        for (Lineage::Parent& parent : *some) parent.protocol = parent.protocol == name ? longName : parent.protocol;
      }
    }
  }

  void declare(const Definition& definition, const std::string& path, bool isImported) {
    if (const auto known = entries_.find(definition.name); known != entries_.end()) {
      if (known->second.progress != Progress::Done) {
        fail(definition.margin.placeOf(definition.name),
             "there is already a protocol called '" + definition.name + "'");
        return;
      }
      hide(definition.name);
    }
    const std::string file =
        std::filesystem::path(path.substr(path.starts_with(bundledPrefix) ? std::strlen(bundledPrefix) : 0)).stem();
    entries_.emplace(definition.name, Entry{&definition, file, library_.protocols.size()});
    library_.protocols.push_back({.name = definition.name,
                                  .roleNames = definition.roles,
                                  .functions = definition.functions,
                                  .isImported = isImported,
                                  .place = definition.margin.place});
  }

  void compute(Entry& entry, std::size_t depth) {
    if (entry.progress != Progress::Waiting) return;
    if (budget_.isSpent() || errors_ >= mostErrors) {
      entry.progress = Progress::Done;
      return;
    }
    entry.progress = Progress::Started;
    const Definition& definition = *entry.definition;
    Protocol& protocol = library_.protocols[entry.index];
    Diagnostics found;
    try {
      if (!definition.derivation) protocol.statements = definition.statements;
      if (!definition.derivation || deriveStatements(definition, *definition.derivation, protocol, depth, found)) {
        budget_.spendOn(protocol);
        elaborate(protocol, found);
        checkWithouts(protocol, found);
        if (protocol.isValid) addObligations(protocol, std::bind_front(&Deriver::named, this));
        if (!protocol.isValid) suggestGuards(protocol, found);
        addDigests(protocol, parentsOf(protocol));
      }
    } catch (const DerivationError& error) {
      found.push_back(errorAt(definition.margin.placeOf(error.word), error.message));
    }
    for (Diagnostic& diagnostic : found) {
      if (diagnostic.severity == Diagnostic::Severity::Error && ++errors_ > mostErrors) break;
      diagnostic.protocol = protocol.name;
      library_.diagnostics.push_back(diagnostic);
    }
    entry.progress = Progress::Done;
  }

  // False, with no more said, if a parent has an error.
  bool deriveStatements(const Definition& definition, const Derivation& derivation, Protocol& protocol,
                        std::size_t depth, Diagnostics& found) {
    protocol.lineage = lineageOf(derivation);
    std::vector<const Protocol*> parents;
    parents.reserve(derivation.parents.size());
    for (const Reference& reference : derivation.parents)
      parents.push_back(&parent(reference.protocol, protocol, depth));
    if (!std::ranges::all_of(parents, &Protocol::isValid)) return false;
    for (const Protocol* one : parents) budget_.spendOn(*one);
    takeStep(definition, derivation, parents, ruleNamed(derivation.rule), protocol);
    for (const Statement& statement : definition.statements) {
      if (!isPartOfRun(statement) || protocol.lineage.drawsOwnRun) continue;
      found.push_back(
          errorAt(statement.margin.place, "a derived protocol gets its run from its parents; change it with a rule"));
    }
    return found.empty();
  }

  static void suggestGuards(const Protocol& protocol, Diagnostics& found) {
    const std::vector<std::string> missing = guardsMissingFrom(protocol);
    if (!missing.empty()) found.push_back(warningAt(protocol.place, "the goals need '" + join(missing, "', '") + "'"));
  }

  [[nodiscard]] const Protocol& named(const std::string& name) const {
    return library_.protocols[entries_.at(name).index];
  }

  [[nodiscard]] std::vector<const Protocol*> parentsOf(const Protocol& protocol) const {
    std::vector<const Protocol*> parents;
    parents.reserve(protocol.lineage.parents.size());
    for (const Lineage::Parent& parent : protocol.lineage.parents) parents.push_back(&named(parent.protocol));
    return parents;
  }

  static Lineage lineageOf(const Derivation& derivation) {
    Lineage lineage{.rule = stepNameOf(derivation)};
    lineage.label =
        lineage.rule + (derivation.arguments.empty() ? "" : " " + toListString(tuple(derivation.arguments)));
    for (const Reference& reference : derivation.parents) lineage.parents.push_back({.protocol = reference.protocol});
    return lineage;
  }

  const Protocol& parent(const std::string& name, const Protocol& child, std::size_t depth) {
    const auto found = entries_.find(name);
    if (found == entries_.end()) {
      std::vector<std::string> names;
      for (const Protocol& protocol : library_.protocols) names.push_back(protocol.name);
      throw DerivationError{"there is no protocol '" + name + "'" + suggestion(name, names), name};
    }
    if (found->second.progress == Progress::Started) {
      throw DerivationError{child.name + " is derived from itself" + (name == child.name ? "" : ", by way of " + name),
                            name};
    }
    if (depth > longestChain) throw DerivationError{"this chain is too long; put parents before their children", name};
    compute(found->second, depth + 1);
    return library_.protocols[found->second.index];
  }

  // Nothing for an instance or a built-in rule.
  [[nodiscard]] const Rule* ruleNamed(const std::string& name) const {
    const auto found = std::ranges::find(library_.rules, name, &Rule::name);
    if (found != library_.rules.end()) return &*found;
    if (findBuiltInRule(name) != nullptr) return nullptr;
    std::vector<std::string> names;
    for (const RuleSummary& rule : availableRules(library_)) names.push_back(rule.name);
    const std::string hint = entries_.contains(name) ? "; an instance lists its roles, as in " + name + "[A, B](...)"
                                                     : suggestion(name, names);
    throw DerivationError{"there is no rule '" + name + "'" + hint, name};
  }

  const ImportFinder& finder_;
  Library library_;
  std::deque<Source> sources_;
  std::set<std::string> paths_;
  std::size_t imports_ = 0;
  std::size_t importedBytes_ = 0;
  std::size_t errors_ = 0;
  Budget budget_;
  std::map<std::string, Entry> entries_;
};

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
  return Deriver(finder).derive(source, normalPath(path).string());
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
