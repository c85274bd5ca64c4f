#include "tests/app/window/user.h"

#include <QtTest/qtest_gui.h>
#include <QFileDialog>
#include <QListWidget>
#include <QMenuBar>
#include <QPushButton>
#include <QSettings>
#include <QTest>
#include <fstream>

#include "app/window/frame/files.h"
#include "app/window/frame/menus.h"
#include "app/window/widgets/qt_text.h"
#include "app/window/widgets/theme.h"
#include "core/notation/writer.h"

namespace pedigree::gui {
namespace {

struct Spot {
  QWindow* window;
  QPoint point;
};

Spot spotOf(QWidget* target, QPoint point) {
  if (auto* area = qobject_cast<QAbstractScrollArea*>(target)) target = area->viewport();
  return {target->window()->windowHandle(), target->mapTo(target->window(), point)};
}

QWindow* keyWindow() {
  QWidget* target = QApplication::activeModalWidget();
  if (target == nullptr) target = QApplication::activeWindow();
  if (target == nullptr) throw std::runtime_error("no window is active");
  return target->windowHandle();
}

QString plainTitle(const QAction* action) {
  return action == nullptr ? QString() : action->text().section('\t', 0, 0).remove('&').remove("…");
}

}  // namespace

void settle() {
  for (int round = 0; round < 4; ++round) {
    QApplication::processEvents();
    QApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
  }
  // A window manager would give the focus back when a dialog or a menu closes; offscreen there is none.
  if (QApplication::activePopupWidget() != nullptr) return;
  QWidget* wanted = QApplication::activeModalWidget();
  for (QWidget* top : QApplication::topLevelWidgets()) {
    if (wanted == nullptr && top->isVisible() && qobject_cast<QMainWindow*>(top) != nullptr) wanted = top;
  }
  if (wanted == nullptr || wanted->windowHandle() == QApplication::focusWindow()) return;
  wanted->windowHandle()->requestActivate();
  QApplication::processEvents();
}

void User::SetUp() {
  qputenv("XDG_DATA_HOME", home_.filePath("data").toUtf8());
  QSettings::setPath(QSettings::NativeFormat, QSettings::UserScope, home_.filePath("config"));
  applyTheme(Theme::Light);
}

void User::start(const std::string& file) {
  quit();
  applyTheme(rememberedTheme());
  session_ = std::make_unique<Session>();
  window_ = std::make_unique<MainWindow>(*session_);
  openAtStart(*session_, file);
  window_->resize(1400, 900);
  window_->show();
  settle();
}

void User::quit() {
  if (window_) window_->close();
  window_.reset();
  session_.reset();
}

std::string User::pathOf(const std::string& name) const {
  return home_.filePath(toQt(name)).toStdString();
}

std::string User::contentOf(const std::string& name) const {
  std::ifstream file(pathOf(name), std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

std::string User::writeFile(const std::string& name, const std::string& text) const {
  std::filesystem::create_directories(std::filesystem::path(pathOf(name)).parent_path());
  std::ofstream(pathOf(name)) << text;
  return pathOf(name);
}

QWidget* User::widget(const QString& name) {
  QWidget* found = nullptr;
  const auto rank = [](const QWidget* one) { return (one->isVisible() ? 1 : 0) + (one->window()->isModal() ? 2 : 0); };
  for (QWidget* candidate : QApplication::allWidgets()) {
    const auto* button = qobject_cast<QPushButton*>(candidate);
    if ((button != nullptr ? button->text() : candidate->accessibleName()) == name &&
        (found == nullptr || rank(candidate) > rank(found)))
      found = candidate;
  }
  if (found == nullptr) throw std::runtime_error("no widget is called " + name.toStdString());
  return found;
}

std::vector<std::string> User::rowsOf(const QString& list) {
  std::vector<std::string> rows;
  const auto& items = find<QListWidget>(list);
  for (int i = 0; i < items.count(); ++i) rows.push_back(items.item(i)->text().toStdString());
  return rows;
}

std::string User::noticeText(const QString& name) {
  return widget(name)->isHidden() ? "" : find<QLabel>(name).text().toStdString();
}

std::vector<std::string> User::statements() const {
  std::vector<std::string> lines;
  for (const Statement& statement : document().shown()->statements) lines.push_back(toString(statement));
  return lines;
}

std::vector<std::string> User::protocolsInTree() const {
  std::vector<std::string> names;
  for (const DerivationGraph::Node& node : tree().graph().nodes) names.push_back(node.protocol);
  return names;
}

void User::click(QWidget* target, QPoint point, Qt::KeyboardModifiers modifiers) {
  const Spot spot = spotOf(target, point);
  QTest::mouseClick(spot.window, Qt::LeftButton, modifiers, spot.point);
  settle();
}

void User::doubleClick(QWidget* target, QPoint point) {
  const Spot spot = spotOf(target, point);
  QTest::mouseDClick(spot.window, Qt::LeftButton, {}, spot.point);
  settle();
}

void User::rightClick(QWidget* target, QPoint point) {
  const Spot spot = spotOf(target, point);
  QTest::mousePress(spot.window, Qt::RightButton, {}, spot.point);
  QTest::mouseRelease(spot.window, Qt::RightButton, {}, spot.point);
  settle();
}

void User::hold(QWidget* target, QPoint from, QPoint to) {
  QWindow* window = spotOf(target, from).window;
  QTest::mousePress(window, Qt::LeftButton, {}, spotOf(target, from).point);
  QTest::mouseMove(window, spotOf(target, (from + to) / 2).point);
  QTest::mouseMove(window, spotOf(target, to).point);
  settle();
}

void User::release(QWidget* target, QPoint point) {
  const Spot spot = spotOf(target, point);
  QTest::mouseRelease(spot.window, Qt::LeftButton, {}, spot.point);
  settle();
}

void User::drag(QWidget* target, QPoint from, QPoint to) {
  hold(target, from, to);
  release(target, to);
}

void User::clickButton(const QString& name) {
  // A button with a menu does not return from its press until the menu closes.
  auto* button = qobject_cast<QToolButton*>(widget(name));
  if (button != nullptr && button->menu() != nullptr) {
    button->menu()->popup(button->mapToGlobal(button->rect().bottomLeft()));
    settle();
  } else {
    click(widget(name), widget(name)->rect().center());
  }
}

void User::clickRow(const QString& list, const std::string& words, int x) {
  auto& items = find<QListWidget>(list);
  const QList<QListWidgetItem*> found = items.findItems(toQt(words), Qt::MatchContains | Qt::MatchCaseSensitive);
  if (found.isEmpty()) throw std::runtime_error("no row of " + list.toStdString() + " says " + words);
  items.scrollToItem(found.front(), QAbstractItemView::PositionAtTop);
  click(&items, {x, items.visualItemRect(found.front()).top() + 12});
}

void User::type(const std::string& text) {
  for (const char c : text) {
    if (c == '\n') {
      QTest::keyClick(keyWindow(), Qt::Key_Return);
    } else {
      QTest::keyClick(keyWindow(), c);
    }
  }
  settle();
}

void User::press(const char* keys) {
  const QKeyCombination combination = QKeySequence(keys)[0];
  QTest::keyClick(keyWindow(), combination.key(), combination.keyboardModifiers());
  settle();
}

void User::enter(const std::string& text) {
  type(text + "\n");
}

void User::fill(const QString& field, const std::string& text) {
  click(widget(field), {8, 8});
  press("Ctrl+A");
  press("Backspace");
  type(text);
}

void User::choose(const QStringList& path) const {
  for (const QString& title : path) {
    auto* menu = qobject_cast<QMenu*>(QApplication::activePopupWidget());
    if (menu == nullptr) {
      const QList<QAction*> menus = window().menuBar()->actions();
      const auto entry = std::ranges::find(menus, title, plainTitle);
      if (entry == menus.end()) throw std::runtime_error("no menu is open, and none is called " + title.toStdString());
      click(window().menuBar(), window().menuBar()->actionGeometry(*entry).center());
      continue;
    }
    for (qsizetype left = menu->actions().size(); plainTitle(menu->activeAction()) != title; --left) {
      if (left < 0) throw std::runtime_error("the menu does not offer " + title.toStdString());
      press("Down");
    }
    press("Return");
  }
}

void User::chooseFile(const std::string& name) const {
  auto* dialog = qobject_cast<QFileDialog*>(QApplication::activeModalWidget());
  if (dialog == nullptr) throw std::runtime_error("no file is being asked for");
  auto* field = dialog->findChild<QLineEdit*>("fileNameEdit");
  field->setText(toQt(pathOf(name)));
  field->setFocus();
  press("Return");
}

void User::waitForVerdicts() const {
  while (session().verdicts().isProving()) QApplication::processEvents(QEventLoop::WaitForMoreEvents);
  settle();
  for (const auto& [key, result] : session().verdicts().results())
    EXPECT_FALSE(result.isInternalError) << result.explanation;
}

void User::proveShown() const {
  clickButton("Prove");
  waitForVerdicts();
}

QPoint User::onLifeline(std::size_t role, std::size_t before) const {
  const QPointF point(lifelineAt(canvas().chart(), role), heightBefore(canvas().chart(), before));
  canvas().reveal({point, QSizeF(1, 1)});
  return canvas().toView(point);
}

QPoint User::onLabel(std::size_t statement) const {
  const QRectF box = labelBox(canvas().chart(), statement).value();
  canvas().reveal(box);
  return canvas().toView(box.center());
}

QPoint User::onHead(std::size_t role) const {
  canvas().reveal(canvas().chart().layout.heads.at(role));
  return canvas().toView(canvas().chart().layout.heads.at(role).center());
}

QPoint User::onNode(const std::string& protocol) const {
  const DerivationGraph::Node* node = tree().nodeOf(protocol);
  if (node == nullptr) throw std::runtime_error("the graph has no node " + protocol);
  tree().reveal(node->box);
  return tree().toView(node->box.center());
}

void User::drawRole(const std::string& name) const {
  click(&canvas(), canvas().toView(newRoleBox(canvas().chart()).center()));
  enter(name);
}

void User::drawValue(std::size_t role, const std::string& name) const {
  doubleClick(&canvas(), onLifeline(role));
  enter(name);
}

void User::drawMessage(std::size_t from, std::size_t to, const std::string& label) const {
  const QPoint start = onLifeline(from);
  drag(&canvas(), start, onLifeline(to));
  enter(label);
}

void User::relabel(std::size_t statement, const std::string& label) const {
  doubleClick(&canvas(), onLabel(statement));
  enter(label);
}

void User::pick(const std::string& protocol) const {
  click(&tree(), onNode(protocol));
}

}  // namespace pedigree::gui
