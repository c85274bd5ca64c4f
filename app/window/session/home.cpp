#include "app/window/session/home.h"

#include <QCryptographicHash>
#include <QStandardPaths>

#include "core/input/load.h"
#include "core/notation/reader.h"
#include "core/notation/writer.h"
#include "core/text/bundled.h"
#include "core/text/decode.h"
#include "core/text/replace_file.h"

namespace pedigree::gui {
namespace {

namespace fs = std::filesystem;

fs::path dataFolder() {
  fs::path folder = QStandardPaths::writableLocation(QStandardPaths::AppDataLocation).toStdString();
  std::error_code ignored;  // Creating a workspace there will say what is wrong.
  fs::create_directories(folder, ignored);
  return folder;
}

fs::path unusedWorkspacePath(const std::string& stem) {
  const fs::path folder = dataFolder();
  std::error_code ignored;
  for (int number = 1;; ++number) {
    fs::path path = folder / (stem + "-" + std::to_string(number) + ".pedigree");
    if (!fs::exists(path, ignored)) return path;
  }
}

fs::path workspaceFor(const std::string& path) {
  const QByteArray hash = QCryptographicHash::hash(QByteArray::fromStdString(path), QCryptographicHash::Sha256);
  return dataFolder() / (titleOf(path) + "-" + hash.toHex().left(12).toStdString() + ".pedigree");
}

// The text file as it was when its workspace was last in step with it.
fs::path baseOf(const fs::path& workspace) {
  return workspace.string() + ".base";
}

fs::path unreadableTextOf(const fs::path& workspace) {
  return workspace.string() + ".draft";
}

Source sourceOf(const std::string& text) {
  Diagnostics ignored;  // The document reads the text again, and shows what is wrong.
  return readSource(text, ignored);
}

std::string latestText(const Workspace& workspace) {
  return readTextFile(unreadableTextOf(workspace.path())).value_or(write(workspace.contents().source));
}

bool holdsEdits(const Workspace& workspace, const std::string& base) {
  const std::string latest = latestText(workspace);
  return latest != base && latest != write(sourceOf(base));
}

// The file was changed by another program, and wins. Edits that were never saved to it are put aside.
bool followFile(Home& home, const std::string& base, Diagnostics& diagnostics) {
  if (holdsEdits(*home.workspace, base) && holdsEdits(*home.workspace, home.savedText)) {
    const fs::path aside = unusedWorkspacePath(titleOf(home.path) + "-unsaved");
    const std::optional<Workspace> copy = Workspace::create(aside, home.workspace->contents(), diagnostics);
    if (!copy) return false;
    keepUnreadableText(*copy, readTextFile(unreadableTextOf(home.workspace->path())), diagnostics);
    home.remark = titleOf(home.path) + " has changed since you edited it here. Your edits are in " + aside.string();
  }
  WorkspaceContents contents = home.workspace->contents();
  contents.source = sourceOf(home.savedText);
  keepUnreadableText(*home.workspace, std::nullopt, diagnostics);
  return home.workspace->save(contents, diagnostics);
}

std::optional<Home> openText(Home::Kind kind, const std::string& path, const std::string& text,
                             Diagnostics& diagnostics) {
  Home home{.kind = kind, .path = path, .text = text, .savedText = text};
  const fs::path file = workspaceFor(path);
  const std::string base = readTextFile(baseOf(file)).value_or("");
  if (std::error_code ignored; !fs::exists(file, ignored)) {
    home.workspace = Workspace::create(file, {sourceOf(text), kind == Home::Kind::Notation ? path : ""}, diagnostics);
  } else {
    home.workspace = Workspace::open(file, diagnostics);
    if (home.workspace && base != text && !followFile(home, base, diagnostics)) return std::nullopt;
  }
  if (!home.workspace || (base != text && !replaceFile(baseOf(file), text, diagnostics))) return std::nullopt;
  if (holdsEdits(*home.workspace, text)) home.text = latestText(*home.workspace);
  return home;
}

std::optional<Home> openWorkspace(const fs::path& path, Diagnostics& diagnostics) {
  Home home{.path = path.string(), .workspace = Workspace::open(path, diagnostics)};
  if (!home.workspace) return std::nullopt;
  std::error_code ignored;
  home.kind = fs::equivalent(path.parent_path(), dataFolder(), ignored) ? Home::Kind::Untitled : Home::Kind::Workspace;
  home.text = latestText(*home.workspace);
  return home;
}

fs::path fullPath(const std::string& path) {
  std::error_code ignored;
  return fs::absolute(path, ignored).lexically_normal();
}

}  // namespace

std::optional<Home> openHome(const std::string& path, Diagnostics& diagnostics) {
  if (path.starts_with(lessonPrefix)) {
    if (const std::optional<std::string_view> text = bundledText("derivations/" + titleOf(path))) {
      return openText(Home::Kind::Lesson, path, std::string(*text), diagnostics);
    }
  }
  const fs::path file = fullPath(path);
  const QString extension = QString::fromStdString(file.extension().string()).toLower();
  if (extension == ".pedigree") return openWorkspace(file, diagnostics);
  if (extension != ".pdg" && !isForeign(file)) {
    diagnostics.push_back(errorIn(path, "the window opens .pdg, .spdl, .taps and .pedigree files"));
    return std::nullopt;
  }
  const std::optional<std::string> text = readTextFile(file);
  if (!text) {
    diagnostics.push_back(errorIn(path, "cannot open this file: " + whyUnreadable(file)));
    return std::nullopt;
  }
  if (isForeign(file)) return Home{.kind = Home::Kind::Foreign, .path = file.string(), .text = *text};
  return openText(Home::Kind::Notation, file.string(), *text, diagnostics);
}

std::optional<Home> createUntitled(const WorkspaceContents& contents, Diagnostics& diagnostics) {
  const fs::path path = unusedWorkspacePath("untitled");
  Home home{.path = path.string(), .workspace = Workspace::create(path, contents, diagnostics)};
  if (!home.workspace) return std::nullopt;
  home.text = write(contents.source);
  return home;
}

bool saveNotation(const std::string& path, const std::string& text, Diagnostics& diagnostics) {
  if (!replaceFile(path, text, diagnostics)) return false;
  const fs::path workspace = workspaceFor(fullPath(path).string());
  // Another document's workspace is not in step: it will see the change when it is next opened.
  Diagnostics ignored;
  const std::optional<Workspace> own = Workspace::open(workspace, ignored);
  return !own || holdsEdits(*own, text) || replaceFile(baseOf(workspace), text, diagnostics);
}

void keepUnreadableText(const Workspace& workspace, const std::optional<std::string>& text, Diagnostics& diagnostics) {
  std::error_code ignored;
  if (text) {
    replaceFile(unreadableTextOf(workspace.path()), *text, diagnostics);
  } else {
    fs::remove(unreadableTextOf(workspace.path()), ignored);
  }
}

std::unique_ptr<QLockFile> lockFor(const Home& home) {
  auto lock = std::make_unique<QLockFile>(QString::fromStdString(workspaceFor(home.path).string() + ".lock"));
  lock->setStaleLockTime(0);  // It holds for as long as its program runs.
  return lock;
}

std::string titleOf(const std::string& path) {
  return path.starts_with(lessonPrefix) ? path.substr(lessonPrefix.size()) : fs::path(path).filename().string();
}

}  // namespace pedigree::gui
