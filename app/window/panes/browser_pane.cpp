#include "app/window/panes/browser_pane.h"

#include <QHeaderView>
#include <QSettings>
#include <algorithm>

#include "app/window/dialogs/file_choice.h"
#include "app/window/dialogs/protocol_commands.h"
#include "app/window/widgets/controls.h"
#include "app/window/widgets/qt_text.h"
#include "app/window/widgets/theme.h"

namespace pedigree::gui {
namespace {

constexpr int pathRole = Qt::UserRole;
constexpr int protocolRole = Qt::UserRole + 1;
constexpr int folderRole = Qt::UserRole + 2;

std::string textOf(const QTreeWidgetItem* item, int role) {
  return item == nullptr ? "" : item->data(0, role).toString().toStdString();
}

QStringList browsedFolders() {
  return QSettings().value("browser/folders").toStringList();
}

QTreeWidgetItem* protocolItem(const CatalogueFile& file, const CatalogueFile::Entry& entry, const std::string& remark) {
  auto* item = new QTreeWidgetItem({toQt(entry.name), toQt(remark)});
  item->setData(0, pathRole, toQt(file.path));
  item->setData(0, protocolRole, toQt(entry.name));
  item->setForeground(1, QColor(0x7f, 0x88, 0x96));  // It reads on light and on dark.
  return item;
}

// Hangs each protocol below its first parent, looked for in its own file and then in those that it imports.
std::vector<QTreeWidgetItem*> forestOf(const std::vector<const CatalogueFile*>& files) {
  std::map<std::pair<std::string, std::string>, QTreeWidgetItem*> byPath;
  std::map<std::pair<std::string, std::string>, QTreeWidgetItem*> byTitle;
  std::vector<QTreeWidgetItem*> made;
  for (const CatalogueFile* file : files) {
    for (const CatalogueFile::Entry& entry : file->entries) {
      made.push_back(protocolItem(*file, entry, files.size() == 1 ? entry.step : titleOf(file->path)));
      byPath.emplace(std::pair(file->path, entry.name), made.back());
      byTitle.emplace(std::pair(titleOf(file->path), entry.name), made.back());
    }
  }
  const auto parentOf = [&](const CatalogueFile& file, const std::string& name) -> QTreeWidgetItem* {
    if (byPath.contains({file.path, name})) return byPath[{file.path, name}];
    for (const std::string& import : file.imports) {
      if (byTitle.contains({titleOf(import), name})) return byTitle[{titleOf(import), name}];
    }
    return nullptr;
  };
  std::vector<QTreeWidgetItem*> roots;
  auto item = made.begin();
  for (const CatalogueFile* file : files) {
    for (const CatalogueFile::Entry& entry : file->entries) {
      QTreeWidgetItem* parent = entry.parents.empty() ? nullptr : parentOf(*file, entry.parents.front());
      const QTreeWidgetItem* top = parent;
      while (top != nullptr && top->parent() != nullptr) top = top->parent();
      if (parent == nullptr || top == *item) {  // A protocol that is derived from itself is a root too.
        roots.push_back(*item++);
      } else {
        parent->addChild(*item++);
      }
    }
  }
  return roots;
}

// Returns whether the item stays: it fits, or something below it does.
bool filterItem(QTreeWidgetItem* item, const QString& search, const std::optional<std::set<std::string>>& members) {
  const std::string protocol = textOf(item, protocolRole);
  const QString words = item->text(0) + " " + item->text(1) + " " + toQt(titleOf(textOf(item, pathRole)));
  const bool fits = words.contains(search, Qt::CaseInsensitive) && (!members || members->contains(protocol));
  bool holdsFit = false;
  for (int i = 0; i < item->childCount(); ++i) holdsFit = filterItem(item->child(i), search, members) || holdsFit;
  if (item->isHidden() == (fits || holdsFit)) item->setHidden(!fits && !holdsFit);
  if (holdsFit && (!search.isEmpty() || members)) item->setExpanded(true);
  return fits || holdsFit;
}

}  // namespace

BrowserPane::BrowserPane(Session& session)
    : Pane(session, "Browser pane", Change::text | Change::workingSets | Change::home),
      search_(new QLineEdit),
      arrangement_(new QComboBox),
      sets_(new QComboBox),
      tree_(new QTreeWidget) {
  search_->setAccessibleName("Search");
  search_->setPlaceholderText("Search protocols, steps and files");
  search_->setClearButtonEnabled(true);
  arrangement_->setAccessibleName("Arrangement");
  arrangement_->addItems({"By file", "By descent"});
  sets_->setAccessibleName("Working set");
  sets_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  sets_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
  tree_->setAccessibleName("Protocols");
  tree_->setFrameShape(QFrame::NoFrame);
  tree_->setColumnCount(2);
  tree_->setHeaderHidden(true);
  tree_->setIndentation(12);
  tree_->setUniformRowHeights(true);
  tree_->header()->setStretchLastSection(false);
  tree_->header()->setSectionResizeMode(0, QHeaderView::Stretch);
  tree_->header()->resizeSection(1, 96);
  tree_->setContextMenuPolicy(Qt::CustomContextMenu);
  const auto addFolder = [this] {
    chooseFolder(this, "Add a Folder to the Browser",
                 [this](const std::string& folder) { setFolders(browsedFolders() << toQt(folder)); });
  };
  auto* controls = new QGridLayout;
  controls->setContentsMargins(4, 4, 4, 4);
  controls->setSpacing(4);
  controls->addWidget(search_, 0, 0, 1, 3);
  controls->addWidget(arrangement_, 1, 0);
  controls->addWidget(sets_, 1, 1);
  controls->addWidget(buttonFor("Folder", "plus", addFolder), 1, 2);
  QVBoxLayout* column = columnIn(this);
  column->addLayout(controls);
  column->addWidget(tree_);
  setFocusProxy(search_);

  follow(session.workingSetChosen);
  session.document().opened.connect(this, [this] { readFolders(); });
  connect(search_, &QLineEdit::textChanged, this, [this] { filter(); });
  connect(arrangement_, &QComboBox::currentIndexChanged, this, [this] { rebuild(); });
  connect(sets_, &QComboBox::activated, this,
          [this, &session] { session.chooseWorkingSet(sets_->currentData().toString().toStdString()); });
  connect(tree_, &QTreeWidget::currentItemChanged, this,
          [this](const QTreeWidgetItem* item) { openItem(item, false); });
  connect(tree_, &QTreeWidget::itemActivated, this, [this](const QTreeWidgetItem* item) { openItem(item, true); });
  connect(tree_, &QWidget::customContextMenuRequested, this, [this](QPoint point) {
    popUpMenu(this, tree_->mapToGlobal(point), [this](QMenu& menu) { fillMenu(menu); });
  });
  readFolders();
}

void BrowserPane::readFolders() {
  others_ = catalogueOfLessons();
  for (const QString& folder : browsedFolders())
    std::ranges::move(catalogueOfFolder(folder.toStdString()), std::back_inserter(others_));
  own_ = {};
  refreshSoon();
}

void BrowserPane::setFolders(const QStringList& folders) {
  QStringList distinct = folders;
  distinct.removeDuplicates();
  QSettings().setValue("browser/folders", distinct);
  readFolders();
}

void BrowserPane::refresh() {
  sets_->clear();
  sets_->addItem("All");
  for (const auto& [name, members] : document().contents().workingSets) sets_->addItem(toQt(name), toQt(name));
  sets_->setCurrentIndex(std::max(0, sets_->findData(toQt(session().workingSetName()))));
  CatalogueFile own = catalogueOf(document().contents().source, document().home().path, "Open");
  if (document().home().kind == Home::Kind::Foreign) {
    for (const Protocol& protocol : document().library().protocols) own.entries.push_back({protocol.name});
  }
  if (own != own_) {
    own_ = std::move(own);
    rebuild();
  } else {
    filter();
  }
}

void BrowserPane::rebuild() {
  const QSignalBlocker quiet(tree_);
  tree_->clear();
  std::vector<const CatalogueFile*> files{&own_};
  for (const CatalogueFile& file : others_) {
    if (file.path != own_.path) files.push_back(&file);
  }
  if (arrangement_->currentIndex() == 0) {
    listByFile(files);
  } else {
    listByDescent(files);
  }
  filter();
}

void BrowserPane::listByFile(const std::vector<const CatalogueFile*>& files) {
  std::map<std::string, QTreeWidgetItem*> headings;
  const auto headingFor = [&](const std::string& folder) {
    if (headings.contains(folder)) return headings[folder];
    auto* heading = new QTreeWidgetItem(tree_, {toQt(titleOf(folder))});
    heading->setIcon(0, iconNamed("open"));
    heading->setData(0, folderRole, toQt(folder));
    heading->setFirstColumnSpanned(true);
    heading->setExpanded(true);
    return headings[folder] = heading;
  };
  for (const CatalogueFile* file : files) {
    const bool isNested = file->path.starts_with(file->folder + "/");
    auto* item = new QTreeWidgetItem(
        headingFor(file->folder), {toQt(isNested ? file->path.substr(file->folder.size() + 1) : titleOf(file->path))});
    item->setIcon(0, iconNamed("file"));
    item->setData(0, pathRole, toQt(file->path));
    item->setFirstColumnSpanned(true);
    for (QTreeWidgetItem* root : forestOf({file})) item->addChild(root);
    if (file == &own_) tree_->expandRecursively(tree_->indexFromItem(item));
  }
  for (const QString& folder : browsedFolders()) headingFor(folder.toStdString());
}

void BrowserPane::listByDescent(const std::vector<const CatalogueFile*>& files) {
  for (QTreeWidgetItem* root : forestOf(files)) tree_->addTopLevelItem(root);
  tree_->expandAll();
}

void BrowserPane::filter() {
  const std::optional<std::set<std::string>> members = session().workingSet();
  for (int i = 0; i < tree_->topLevelItemCount(); ++i)
    filterItem(tree_->topLevelItem(i), search_->text().trimmed(), members);
}

void BrowserPane::openItem(const QTreeWidgetItem* item, bool mayLeaveFile) {
  const std::string path = textOf(item, pathRole);
  if (path == document().home().path) {
    document().show(textOf(item, protocolRole));
  } else if (mayLeaveFile && !path.empty()) {
    session().fileWanted(path, textOf(item, protocolRole));
  }
}

void BrowserPane::fillMenu(QMenu& menu) {
  const std::string path = textOf(tree_->currentItem(), pathRole);
  const std::string protocol = textOf(tree_->currentItem(), protocolRole);
  const QString folder = toQt(textOf(tree_->currentItem(), folderRole));
  if (!path.empty() && path != own_.path) {
    menu.addAction("&Open", [this, path, protocol] { session().fileWanted(path, protocol); });
    if (path.ends_with(".pdg"))
      menu.addAction("&Import into the Open File", [this, path] { importFile(session(), path); });
  }
  if (!protocol.empty()) fillWorkingSetMenu(*menu.addMenu("&Working Sets"), session(), this, protocol);
  if (QStringList others = browsedFolders(); others.removeAll(folder) > 0) {
    menu.addAction("&Remove from the Browser", [this, others] { setFolders(others); });
  }
  if (session().workingSet()) {
    menu.addAction("&Delete This Working Set", [this, name = session().workingSetName()] {
      document().apply(editOfArrangement("Delete working set",
                                         [&](WorkspaceContents& contents) { contents.workingSets.erase(name); }));
    });
  }
  menu.addAction("Re&fresh", [this] { readFolders(); });
}

}  // namespace pedigree::gui
