// Where a document lives: the file that the user opened, and the workspace that records each edit.
//
// A .pdg file or a bundled lesson gets a workspace of its own in the user's data folder, so its edits, layout and
// verdicts are there when it is opened again. The text file itself changes only on Save.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include <QLockFile>
#include <memory>
#include "core/derivation/library.h"
#include "core/workspace/workspace.h"

namespace pedigree::gui {

// In place of a path, this and a file name open one of the bundled derivations.
inline constexpr std::string_view lessonPrefix = bundledPrefix;

struct Home {
  enum class Kind : std::uint8_t { Workspace, Untitled, Notation, Lesson, Foreign };

  Kind kind = Kind::Untitled;
  std::string path;                    // opens it again
  std::optional<Workspace> workspace;  // another tool's model has none, since it cannot be edited
  std::string text;                    // to begin with
  std::string savedText;               // of a .pdg file or a lesson: what the file holds
  std::string savedBytes;              // of a text file: the same before decoding
  std::string remark;                  // what the user should be told on opening
};

std::optional<Home> openHome(const std::string& path, Diagnostics& diagnostics);
std::optional<Home> createUntitled(const WorkspaceContents& contents, Diagnostics& diagnostics);

// Notes that a .pdg file now holds `text`. That is no news to its workspace, if that has the same.
void noteInStep(const std::string& path, const std::string& text, Diagnostics& diagnostics);

// `after` is an edit of `before`, and both are in the standard layout. Gives `after` with the user's own lines from
// `original`, which says what `before` says, wherever the edit changed nothing.
std::string keepSpacing(const std::string& original, const std::string& before, const std::string& after);

// The file's name without its folder.
std::string titleOf(const std::string& path);

// Not yet locked. It only lets a second window know of the first; the workspace guards its own contents.
std::unique_ptr<QLockFile> lockFor(const Home& home);

}  // namespace pedigree::gui
