// A user at the window. Every click and key goes in through the window system's side, as a real one does.
//
// Each user has a home folder of their own. Widgets are found by their accessible names.
#pragma once

#include <gmock/gmock.h>

#include <QApplication>
#include <QTemporaryDir>

#include "app/window/frame/main_window.h"

namespace pedigree::gui {

using testing::AllOf;
using testing::Contains;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::StartsWith;

inline constexpr const char* needhamSchroeder = R"(protocol NS[A, B] {
  A: new Na
  A -> B: {A, Na}pk(B)
  B: new Nb
  B -> A: {Na, Nb}pk(A)
  A -> B: {Nb}pk(B)

  goal kept: B keeps Nb secret
}
)";

class User : public testing::Test {
 protected:
  void SetUp() override;
  void TearDown() override { quit(); }

  void start(const std::string& file = "");
  void startOn(const std::string& text, const std::string& name = "input.pdg") { start(writeFile(name, text)); }
  void quit();  // A question about edits goes unanswered, as in a crash.

  [[nodiscard]] std::string pathOf(const std::string& name) const;
  [[nodiscard]] std::string contentOf(const std::string& name) const;
  std::string writeFile(const std::string& name, const std::string& text) const;

  [[nodiscard]] MainWindow& window() const { return *window_; }
  [[nodiscard]] Session& session() const { return *session_; }
  [[nodiscard]] Document& document() const { return session_->document(); }
  [[nodiscard]] RunCanvas& canvas() const { return window_->runCanvas(); }
  [[nodiscard]] DerivationCanvas& tree() const { return window_->derivationCanvas(); }

  // A visible one if there are several. Throws if there is none.
  static QWidget* widget(const QString& name);
  template <typename Widget>
  static Widget& find(const QString& name) {
    return dynamic_cast<Widget&>(*widget(name));
  }
  static std::vector<std::string> rowsOf(const QString& list);
  static std::string noticeText(const QString& name);  // empty while it is hidden
  // The shown protocol's statements, in the notation.
  [[nodiscard]] std::vector<std::string> statements() const;
  [[nodiscard]] std::vector<std::string> protocolsInTree() const;

  // Points are in a widget's coordinates, or in its viewport's if it has one.
  static void click(QWidget* target, QPoint point, Qt::KeyboardModifiers modifiers = {});
  static void doubleClick(QWidget* target, QPoint point);
  static void rightClick(QWidget* target, QPoint point);
  static void hold(QWidget* target, QPoint from, QPoint to);
  static void release(QWidget* target, QPoint point);
  static void drag(QWidget* target, QPoint from, QPoint to);
  static void clickButton(const QString& name);
  static void clickRow(const QString& list, const std::string& words, int x = 100);

  static void type(const std::string& text);
  static void press(const char* keys);  // "Ctrl+Z"
  static void enter(const std::string& text);
  static void fill(const QString& field, const std::string& text);
  // Goes through the open menu, or else the menu bar, by the titles of its entries.
  void choose(const QStringList& path) const;
  void chooseFile(const std::string& name) const;
  void waitForVerdicts() const;
  void proveShown() const;

  [[nodiscard]] QPoint onLifeline(std::size_t role, std::size_t before = SIZE_MAX) const;
  [[nodiscard]] QPoint onLabel(std::size_t statement) const;
  [[nodiscard]] QPoint onHead(std::size_t role) const;
  [[nodiscard]] QPoint onNode(const std::string& protocol) const;
  void drawRole(const std::string& name) const;
  void drawValue(std::size_t role, const std::string& name) const;
  void drawMessage(std::size_t from, std::size_t to, const std::string& label) const;
  void relabel(std::size_t statement, const std::string& label) const;
  void pick(const std::string& protocol) const;

 private:
  QTemporaryDir home_;
  std::unique_ptr<Session> session_;
  std::unique_ptr<MainWindow> window_;
};

// Lets the window do all that it has put off.
void settle();

}  // namespace pedigree::gui
