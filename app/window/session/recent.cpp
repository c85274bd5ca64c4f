#include "app/window/session/recent.h"

#include <QFileInfo>
#include <QSettings>

#include "app/window/session/home.h"

namespace pedigree::gui {

std::vector<std::string> recentFiles() {
  std::vector<std::string> paths;
  for (const QString& path : QSettings().value("recent").toStringList()) {
    if (path.toStdString().starts_with(lessonPrefix) || QFileInfo::exists(path)) paths.push_back(path.toStdString());
  }
  return paths;
}

void noteRecentFile(const std::string& path) {
  constexpr int mostRecent = 10;
  QSettings settings;
  QStringList paths = settings.value("recent").toStringList();
  paths.removeAll(QString::fromStdString(path));
  paths.prepend(QString::fromStdString(path));
  settings.setValue("recent", paths.mid(0, mostRecent));
}

}  // namespace pedigree::gui
