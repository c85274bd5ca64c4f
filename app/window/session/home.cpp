#include "app/window/session/home.h"

#include <QCryptographicHash>
#include <QStandardPaths>

#include "core/input/load.h"
#include "core/notation/reader.h"
#include "core/notation/writer.h"
#include "core/text/bundled.h"
#include "core/text/decode.h"
#include "core/text/line_diff.h"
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

Source sourceOf(const std::string& text) {
  Diagnostics ignored;  // The document reads the text again, and shows what is wrong.
  return readSource(text, ignored);
}

std::string latestText(const Workspace& workspace) {
  return workspace.contents().draft.value_or(write(workspace.contents().source));
}

bool holdsEdits(const Workspace& workspace, const std::string& base) {
  const std::string latest = latestText(workspace);
  return latest != base && latest != write(sourceOf(base));
}

// The file was changed by another program, and wins. Edits that were never saved to it are put aside.
bool followFile(Home& home, const std::string& base, Diagnostics& diagnostics) {
  if (holdsEdits(*home.workspace, base) && holdsEdits(*home.workspace, home.savedText)) {
    const fs::path aside = unusedWorkspacePath(titleOf(home.path) + "-unsaved");
    if (!Workspace::create(aside, home.workspace->contents(), diagnostics)) return false;
    home.remark = titleOf(home.path) + " has changed since you edited it here. Your edits are in " + aside.string();
  }
  WorkspaceContents contents = home.workspace->contents();
  contents.source = sourceOf(home.savedText);
  contents.draft.reset();
  return home.workspace->save(contents, diagnostics);
}

// The .pdg file that the workspace was made for, if that is no longer where it was and no window has it open.
std::optional<std::string> lostFileOf(const Workspace& workspace) {
  const fs::path file = workspace.contents().importPath;
  QLockFile lock(QString::fromStdString(workspace.path().string() + ".lock"));
  lock.setStaleLockTime(0);
  std::error_code ignored;
  if (file.empty() || fs::exists(file, ignored) || !lock.tryLock()) return std::nullopt;
  // Format 1 falls back on the workspace's own folder when that of the file is gone.
  if (fs::equivalent(file.parent_path(), dataFolder(), ignored)) return file.filename();
  return workspaceFor(file) == workspace.path() ? std::optional(file.string()) : std::nullopt;
}

// A file that has been moved or renamed is known by its text, and gets its workspace back. If its text has changed as
// well, the user is told where the edits to a file of its name are.
void adoptOrphan(Home& home) {
  std::error_code error;
  for (fs::directory_iterator next(dataFolder(), error); !error && next != fs::end(next); next.increment(error)) {
    if (next->path().extension() != ".base") continue;
    const fs::path file = fs::path(next->path()).replace_extension();
    const bool isNamesake = file.filename().string().starts_with(titleOf(home.path) + "-");
    std::error_code unread;
    if (!isNamesake && next->file_size(unread) != home.savedText.size()) continue;
    const std::string base = readTextFile(next->path()).value_or("");
    if (!isNamesake && base != home.savedText) continue;
    Diagnostics ignored;
    const std::optional<Workspace> old = Workspace::open(file, ignored);
    const std::optional<std::string> lost = old ? lostFileOf(*old) : std::nullopt;
    if (!old || !lost) continue;
    if (base != home.savedText) {
      if (holdsEdits(*old, base))
        home.remark = "There are unsaved edits to " + *lost + " from before it moved, in " + file.string();
      continue;
    }
    WorkspaceContents contents = old->contents();
    contents.importPath = home.path;
    std::optional<Workspace> adopted = Workspace::create(workspaceFor(home.path), contents, ignored);
    if (!adopted || !replaceFile(baseOf(adopted->path()), base, ignored)) return;
    adopted->storeResults(old->results(ignored), ignored);
    home.remark = holdsEdits(*old, base)
                      ? "These are unsaved edits from before " + *lost + " moved. Revert to Saved drops them."
                      : "";
    for (const char* suffix : {".base", "", ".draft"}) fs::remove(file.string() + suffix, unread);
    return;
  }
}

// The file's path is known here, so it overrules what the workspace makes of the one that it stores.
bool pointAtFile(Home& home, Diagnostics& diagnostics) {
  WorkspaceContents contents = home.workspace->contents();
  if (home.kind != Home::Kind::Notation || realPath(contents.importPath) == realPath(home.path)) return true;
  contents.importPath = home.path;
  contents.localImports.clear();
  return home.workspace->save(contents, diagnostics);
}

std::optional<Home> openText(Home::Kind kind, const std::string& path, const std::string& bytes,
                             Diagnostics& diagnostics) {
  const std::string text = decode(bytes);
  Home home{.kind = kind, .path = path, .text = text, .savedText = text, .savedBytes = bytes};
  const fs::path file = workspaceFor(path);
  std::error_code ignored;
  if (kind == Home::Kind::Notation && !fs::exists(file, ignored)) adoptOrphan(home);
  const std::string base = readTextFile(baseOf(file)).value_or("");
  if (!fs::exists(file, ignored)) {
    home.workspace = Workspace::create(file, {sourceOf(text), kind == Home::Kind::Notation ? path : ""}, diagnostics);
  } else {
    home.workspace = Workspace::open(file, diagnostics);
    if (!home.workspace) return std::nullopt;
    std::erase_if(diagnostics, [](const Diagnostic& one) { return one.severity == Diagnostic::Severity::Warning; });
    if (!pointAtFile(home, diagnostics) || (base != text && !followFile(home, base, diagnostics))) return std::nullopt;
  }
  if (!home.workspace || (base != text && !replaceFile(baseOf(file), text, diagnostics))) return std::nullopt;
  if (holdsEdits(*home.workspace, text)) {
    const WorkspaceContents& edited = home.workspace->contents();
    home.text = edited.draft ? *edited.draft : keepSpacing(text, write(sourceOf(text)), write(edited.source));
  }
  return home;
}

std::optional<Home> openWorkspace(const fs::path& path, Diagnostics& diagnostics) {
  Home home{.path = path.string(), .workspace = Workspace::open(path, diagnostics)};
  if (!home.workspace) return std::nullopt;
  std::error_code ignored;
  home.kind = fs::equivalent(path.parent_path(), dataFolder(), ignored) ? Home::Kind::Untitled : Home::Kind::Workspace;
  home.text = latestText(*home.workspace);
  if (!diagnostics.empty()) home.remark = titleOf(home.path) + ": " + diagnostics.back().message + ".";
  return home;
}

fs::path fullPath(const std::string& path) {
  std::error_code ignored;
  return normalPath(fs::absolute(path, ignored));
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
  const std::optional<std::string> bytes = readBytes(file);
  if (!bytes) {
    diagnostics.push_back(errorIn(path, "cannot open this file: " + whyUnreadable(file)));
    return std::nullopt;
  }
  if (isForeign(file))
    return Home{.kind = Home::Kind::Foreign, .path = file.string(), .text = decode(*bytes), .savedBytes = *bytes};
  return openText(Home::Kind::Notation, file.string(), *bytes, diagnostics);
}

std::optional<Home> createUntitled(const WorkspaceContents& contents, Diagnostics& diagnostics) {
  const fs::path path = unusedWorkspacePath("untitled");
  Home home{.path = path.string(), .workspace = Workspace::create(path, contents, diagnostics)};
  if (!home.workspace) return std::nullopt;
  home.text = write(contents.source);
  return home;
}

void noteInStep(const std::string& path, const std::string& text, Diagnostics& diagnostics) {
  const fs::path workspace = workspaceFor(fullPath(path).string());
  // Another document's workspace is not in step: it will see the change when it is next opened.
  Diagnostics ignored;
  const std::optional<Workspace> own = Workspace::open(workspace, ignored);
  if (own && !holdsEdits(*own, text)) replaceFile(baseOf(workspace), text, diagnostics);
}

std::string keepSpacing(const std::string& original, const std::string& before, const std::string& after) {
  if (after == before) return original;
  if (original == before) return after;
  const std::string merged = restoreSpacing(original, before, after);
  Diagnostics errors;
  const Source source = readSource(merged, errors);
  return errors.empty() && write(source) == after ? merged : after;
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
