// The small widgets that panes and dialogs are made of.
#pragma once

#include <QBoxLayout>
#include <QLabel>
#include <QMenu>
#include <QToolButton>
#include <functional>
#include <string>

#include "app/drawing/picture.h"

namespace pedigree::gui {

// Wrapped plain text on a wash, hidden while it has none.
class Notice : public QLabel {
 public:
  explicit Notice(const QString& name, QWidget* parent = nullptr);
  void tell(const std::string& words, Ink ink = Ink::Bad, Ink wash = Ink::BadWash);

 protected:
  void paintEvent(QPaintEvent* event) override;

 private:
  Ink ink_ = Ink::Bad;
  Ink wash_ = Ink::BadWash;
};

// Faint plain text in the middle of a view that has nothing to show.
void paintPlaceholder(QWidget& viewport, const QString& words);

QToolButton* buttonFor(const QString& text, const QString& icon, const std::function<void()>& act);
// The menu is filled each time that it opens.
QToolButton* menuButtonFor(const QString& text, const QString& icon, const std::function<void(QMenu&)>& fill);
QMenu* addLiveMenu(QMenu& parent, const QString& title, const std::function<void(QMenu&)>& fill);
void fillOnOpening(QMenu& menu, const std::function<void(QMenu&)>& fill);
// Opens at once and deletes itself. `position` is on the screen.
void popUpMenu(QWidget* parent, QPoint position, const std::function<void(QMenu&)>& fill);

// Buttons from the left. A null stands for the spare room, which otherwise comes last.
QHBoxLayout* barOf(const std::vector<QWidget*>& widgets);
// A layout with no margins.
QVBoxLayout* columnIn(QWidget* widget);

}  // namespace pedigree::gui
