// The protocols of the open file, the library and the user's folders: by file, or by descent whatever the file.
#pragma once

#include <QComboBox>
#include <QLineEdit>
#include <QTreeWidget>

#include "app/window/widgets/pane.h"
#include "core/input/catalogue.h"

namespace pedigree::gui {

class BrowserPane : public Pane {
 public:
  explicit BrowserPane(Session& session);

 protected:
  void refresh() override;

 private:
  void readFolders();
  void setFolders(const QStringList& folders);
  void rebuild();
  void listByFile(const std::vector<const CatalogueFile*>& files);
  void listByDescent(const std::vector<const CatalogueFile*>& files);
  void filter();
  void openItem(const QTreeWidgetItem* item, bool mayLeaveFile);
  void fillMenu(QMenu& menu);

  QLineEdit* search_;
  QComboBox* arrangement_;
  QComboBox* sets_;
  QTreeWidget* tree_;
  CatalogueFile own_;
  std::vector<CatalogueFile> others_;
};

}  // namespace pedigree::gui
