#include "app/window/frame/disk_watch.h"

#include <QApplication>
#include <QFileInfo>
#include <QWindow>

#include "app/window/frame/files.h"
#include "app/window/widgets/qt_text.h"
#include "core/text/decode.h"

namespace pedigree::gui {
namespace {

constexpr const char* goneState = "gone";

}  // namespace

DiskWatch::DiskWatch(Session& session, QObject* parent) : QObject(parent), session_(&session) {
  // An editor saves in several steps, between which the file may be empty or absent.
  pause_.setSingleShot(true);
  pause_.setInterval(200);
  connect(&pause_, &QTimer::timeout, this, [this] { lookWhenIdle(); });
  const auto lookSoon = [this] {
    if (!pause_.isActive()) pause_.start();
  };
  connect(&watcher_, &QFileSystemWatcher::fileChanged, this, [this] { pause_.start(); });
  connect(&watcher_, &QFileSystemWatcher::directoryChanged, this, lookSoon);
  connect(qApp, &QGuiApplication::focusWindowChanged, this, lookSoon);
  session.settling.connect(this, [this] { catchUp(); });
  session.document().opened.connect(this, [this] { knownState_.clear(); });
  session.document().changed.connect(this, [lookSoon](const Change&) { lookSoon(); });
}

// Only the folders above a file tell that it has been made, replaced, or moved with one of them.
void DiskWatch::watchFiles() {
  const Document& document = session_->document();
  QSet<QString> wanted;
  const auto want = [&](const std::string& path) {
    if (path.empty() || path.starts_with(lessonPrefix)) return;
    for (std::filesystem::path one = path; one.has_relative_path(); one = one.parent_path()) {
      if (QFileInfo::exists(toQt(one.string()))) wanted << toQt(one.string());
    }
  };
  want(document.home().path);
  for (const ImportLookup& lookup : document.imports()) {
    want(lookup.importer);
    if (lookup.file) want(lookup.file->path);
  }
  for (const QString& path : watcher_.files() + watcher_.directories()) {
    if (!wanted.remove(path)) watcher_.removePath(path);
  }
  for (const QString& path : wanted) watcher_.addPath(path);
}

// A form or a menu refers to the document as it was when it opened.
void DiskWatch::lookWhenIdle() {
  watchFiles();
  if (stateOfFile() == knownState_ && changedImport() == nullptr) return;
  if (QApplication::activeModalWidget() != nullptr || QApplication::activePopupWidget() != nullptr ||
      QApplication::mouseButtons() != Qt::NoButton) {
    pause_.start();
  } else {
    session_->settling();  // A label that is being typed is entered first.
  }
}

std::string DiskWatch::stateOfFile() const {
  const Home& home = session_->document().home();
  if (home.path.empty() || home.kind == Home::Kind::Lesson) return "";
  if (!QFileInfo::exists(toQt(home.path))) return goneState;
  if (home.kind == Home::Kind::Workspace || home.kind == Home::Kind::Untitled)
    return home.workspace->isOutOfDate() ? "edited" : "";
  const std::optional<std::string> bytes = readBytes(home.path);
  if (!bytes) return "unreadable";
  return *bytes == home.savedBytes ? "" : "holds " + *bytes;
}

const ImportLookup* DiskWatch::changedImport() const {
  const std::vector<ImportLookup>& imports = session_->document().imports();
  const ImportFinder finder = session_->document().importFinder();
  const auto found = std::ranges::find_if(imports, [&](const ImportLookup& one) { return hasChanged(one, finder); });
  return found == imports.end() ? nullptr : &*found;
}

void DiskWatch::catchUp() {
  if (const ImportLookup* import = changedImport()) {
    const std::string name = import->name;
    session_->document().readImportsAgain();
    session_->said(name + " has changed on disk, and is read again.");
  }
  knownState_ = stateOfFile();
  if (!knownState_.empty()) followFile();
}

void DiskWatch::followFile() {
  const Document& document = session_->document();
  const std::string title = titleOf(document.home().path);
  if (knownState_ == goneState) {
    document.refused(title + " has been moved or deleted. What you see is still here, and can be saved.");
  } else if (needsSaving(document)) {
    document.refused("Another program has changed " + title + ". Revert to Saved takes that in place of your edits.");
  } else if (revert(*session_)) {
    knownState_.clear();
    session_->said(title + " has changed on disk, and is read again.");
  }
}

}  // namespace pedigree::gui
