#include "core/workspace/import_path.h"

#include <algorithm>

#include "core/derivation/imports.h"
#include "core/text/bundled.h"
#include "core/text/replace_file.h"
#include "core/text/wording.h"

namespace pedigree {
namespace {

namespace fs = std::filesystem;

bool isThere(const fs::path& path) {
  std::error_code error;
  return fs::exists(fs::symlink_status(path, error));
}

std::vector<std::string> importNamesOf(const Source& source) {
  std::vector<std::string> names;
  for (const Item& item : source.items) {
    if (const auto* import = std::get_if<Import>(&item)) names.push_back(import->file);
  }
  return names;
}

// If `old` and the workspace were in one tree that has been copied or renamed, then `old` is now some tail of its path
// below some ancestor of the workspace. The nearest such folder that holds one of `landmarks` is taken. The search
// stops at a folder that holds both, since nothing above it can have moved.
fs::path movedFolder(const fs::path& old, const fs::path& home, const std::vector<std::string>& landmarks) {
  const std::vector<fs::path> parts(old.begin(), old.end());
  const auto holdsOld = [&](const fs::path& folder) {
    return std::ranges::mismatch(folder, old).in1 == folder.end() || !folder.has_relative_path();
  };
  for (fs::path ancestor = home;; ancestor = ancestor.parent_path()) {
    // A workspace that lies above its imports may have stayed where it was.
    if (holdsOld(ancestor) && (ancestor != home || isThere(old))) break;
    fs::path tail;
    for (auto part = parts.rbegin(); part != parts.rend(); tail = *part++ / tail) {
      const fs::path folder = ancestor / tail;
      if (std::ranges::any_of(landmarks, [&](const std::string& name) { return isThere(folder / name); }))
        return folder.has_filename() ? folder : folder.parent_path();
    }
    if (holdsOld(ancestor)) break;
  }
  return old;
}

}  // namespace

std::string storedImportPath(const std::string& importPath, const fs::path& workspace) {
  if (importPath.empty()) return "";
  const fs::path file = normalPath(fs::absolute(importPath));
  const fs::path home = realPath(workspace).parent_path();
  // The way that the user went is preferred, since a link inside the folder moves with it.
  const fs::path asGiven = file.lexically_proximate(normalPath(fs::absolute(workspace)).parent_path());
  const fs::path folder = realPath(file.parent_path());
  if (realPath((home / asGiven).lexically_normal().parent_path()) == folder) return asGiven;
  return (folder / file.filename()).lexically_proximate(home);
}

std::string absoluteImportPath(const std::string& stored, const fs::path& workspace) {
  return stored.empty() ? "" : (realPath(workspace).parent_path() / stored).lexically_normal().string();
}

void locateFormat1Imports(WorkspaceContents& contents, const fs::path& workspace, Diagnostics& diagnostics) {
  if (contents.importPath.empty()) return;
  const fs::path recorded = normalPath(fs::absolute(contents.importPath));
  const fs::path old = realPath(recorded.parent_path());
  const fs::path home = realPath(workspace).parent_path();
  const std::vector<std::string> names = importNamesOf(contents.source);
  std::vector<std::string> landmarks{recorded.filename()};
  // A name that leaves its folder is found from many others too, and so marks none.
  std::ranges::copy_if(names, std::back_inserter(landmarks),
                       [](const std::string& name) { return !name.starts_with('/') && !name.starts_with("../"); });
  const bool isLookingUp = std::ranges::any_of(
      names, [&](const std::string& name) { return name.starts_with("../") && isThere(home / name); });
  fs::path folder = movedFolder(old, home, landmarks);
  const bool isOldGone = !isThere(old);
  if (folder == old && (isOldGone || isLookingUp)) folder = home;
  contents.importPath = folder == old ? recorded : folder / recorded.filename();
  contents.localImports = localImportsOf(contents.source, recorded);

  const auto warn = [&](const std::string& message) {
    diagnostics.push_back({.severity = Diagnostic::Severity::Warning, .message = message, .file = workspace});
  };
  std::vector<std::string> lessons;
  std::ranges::copy_if(names, std::back_inserter(lessons), [&](const std::string& name) {
    return bundledText("derivations/" + name) && !isThere(folder / name);
  });
  if (isOldGone && !lessons.empty()) {
    warn("this workspace was made in " + old.string() + ", which is gone; the library's " + listInWords(lessons) +
         " may not be what it imported there");
  } else if (old != home && !contents.localImports.empty()) {
    warn("this workspace of format 1 takes its imports from " + folder.string() +
         (folder == old ? ", where it was made" : ", and not from " + old.string() + ", where it was made"));
  }
}

}  // namespace pedigree
