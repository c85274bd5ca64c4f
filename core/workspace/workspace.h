// The workspace: one SQLite file that holds a user's protocols, their layout and every result found so far.
//
// Each change is one transaction, so a crash loses no edit that was reported as saved. Nothing here throws: a function
// that fails says why in `diagnostics` and leaves the file as it was. Use one workspace from one thread at a time.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/notation/incremental_reader.h"
#include "core/notation/source.h"
#include "core/result/result.h"

namespace pedigree {

// Where the user put a protocol's node in the derivation graph.
struct NodePosition {
  double x = 0;
  double y = 0;
  bool operator==(const NodePosition&) const = default;
};

// All that the user edits. Layout and working sets speak of protocols by name.
struct WorkspaceContents {
  Source source;
  // Imports resolve as if the source were this file; empty for beside the workspace. It is stored relative to the
  // workspace, so that the two move together.
  std::string importPath;
  std::map<std::string, NodePosition> layout;
  std::map<std::string, std::vector<std::string>> workingSets;
  // Imports that were files when the workspace was saved, and for which no lesson may stand in. Saving adds to them.
  std::set<std::string> localImports;
  // The user's latest text, while it has a syntax error. `source` is then the last that had none.
  std::optional<std::string> draft;
};

class Workspace {
 public:
  // The file must exist. One that is foreign, damaged or of a newer format is refused, and not touched. A
  // warning says where the imports of a format 1 file are taken from, if that is in doubt.
  static std::optional<Workspace> open(const std::filesystem::path& path, Diagnostics& diagnostics);
  // Makes a new workspace. A file that is already there is replaced only once the new one is complete.
  static std::optional<Workspace> create(const std::filesystem::path& path, const WorkspaceContents& contents,
                                         Diagnostics& diagnostics);
  // What `create` would write to `path`.
  static std::optional<std::string> bytesOf(const std::filesystem::path& path, const WorkspaceContents& contents,
                                            Diagnostics& diagnostics);
  // Puts those bytes at `path`, clear of the journal or draft that an earlier file of that name has left.
  static bool install(const std::filesystem::path& path, std::string_view bytes, Diagnostics& diagnostics);
  // By its first bytes, whatever its name.
  static bool isAt(const std::filesystem::path& path);

  Workspace(Workspace&& other) noexcept;
  Workspace& operator=(Workspace&& other) noexcept;
  ~Workspace();

  [[nodiscard]] const std::filesystem::path& path() const;
  // As opened or last saved. After opening, places in the source are those of `write(source)`.
  [[nodiscard]] const WorkspaceContents& contents() const;
  // What to give `derive` as the source's path.
  [[nodiscard]] std::string importer() const;
  // Whether another program has edited, replaced or removed the file since it was opened.
  [[nodiscard]] bool isOutOfDate() const;

  // One edit: writes what differs from the file. Refuses if another program has saved an edit since this one read it.
  bool save(const WorkspaceContents& contents, Diagnostics& diagnostics);
  // The same, but gives the cause of a failure, and is empty on success. With a splice, only those items are looked at:
  // the others and the import path must be as they were last saved.
  [[nodiscard]] std::string trySave(const WorkspaceContents& contents, std::optional<ItemSplice> splice);

  // By fingerprint. A stored result that cannot be read is left out, so that it is proved again.
  [[nodiscard]] std::map<std::string, Result> results(Diagnostics& diagnostics) const;
  // Adds or replaces. Results that were interrupted, or that are internal errors, are skipped.
  bool storeResults(const std::map<std::string, Result>& results, Diagnostics& diagnostics);
  bool keepOnlyResults(const std::set<std::string>& fingerprints, Diagnostics& diagnostics);

 private:
  struct State;
  explicit Workspace(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

}  // namespace pedigree
