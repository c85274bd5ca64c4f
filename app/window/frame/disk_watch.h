// Keeps the document in step with what other programs do to its file and to the files that it imports.
//
// A change is taken at once unless it would replace the user's edits; then they are told. The system does not report
// every change, on a network drive for one, so the files are also looked at before each command and whenever the window
// becomes active.
#pragma once

#include <QFileSystemWatcher>
#include <QTimer>

#include "app/window/session/session.h"

namespace pedigree::gui {

class DiskWatch : public QObject {
 public:
  DiskWatch(Session& session, QObject* parent);

 private:
  void watchFiles();
  void lookWhenIdle();
  void catchUp();
  void followFile();
  // Empty while the file is as the document last read or wrote it; otherwise it tells one change from the next.
  [[nodiscard]] std::string stateOfFile() const;
  [[nodiscard]] const ImportLookup* changedImport() const;

  Session* session_;
  QFileSystemWatcher watcher_;
  QTimer pause_;
  std::string knownState_;
};

}  // namespace pedigree::gui
