#include "app/window/widgets/controls.h"

#include <QPainter>
#include <algorithm>

#include "app/window/widgets/qt_text.h"
#include "app/window/widgets/theme.h"

namespace pedigree::gui {
namespace {

QToolButton* flatButton(const QString& text, const QString& icon) {
  auto* button = new QToolButton;
  button->setText(text);
  button->setAccessibleName(text);
  button->setIcon(iconNamed(icon));
  button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
  button->setAutoRaise(true);
  return button;
}

}  // namespace

Notice::Notice(const QString& name, QWidget* parent) : QLabel(parent) {
  setAccessibleName(name);
  setTextFormat(Qt::PlainText);
  setWordWrap(true);
  setContentsMargins(9, 5, 9, 5);
  hide();
}

void Notice::tell(const std::string& words, Ink ink, Ink wash) {
  ink_ = ink;
  wash_ = wash;
  setText(toQt(words));
  setAccessibleDescription(text());
  setVisible(!words.empty());
  update();
}

void Notice::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  painter.fillRect(rect(), colour(wash_));
  painter.setPen(colour(ink_));
  painter.drawText(contentsRect(), Qt::AlignVCenter | Qt::TextWordWrap, text());
}

void paintPlaceholder(QWidget& viewport, const QString& words) {
  QPainter painter(&viewport);
  painter.setPen(colour(Ink::Faint));
  painter.drawText(viewport.rect().adjusted(16, 4, -16, -4), Qt::AlignCenter | Qt::TextWordWrap, words);
}

QToolButton* buttonFor(const QString& text, const QString& icon, const std::function<void()>& act) {
  QToolButton* button = flatButton(text, icon);
  QObject::connect(button, &QToolButton::clicked, button, act);
  return button;
}

QToolButton* menuButtonFor(const QString& text, const QString& icon, const std::function<void(QMenu&)>& fill) {
  QToolButton* button = flatButton(text, icon);
  button->setMenu(new QMenu(button));
  button->setPopupMode(QToolButton::InstantPopup);
  fillOnOpening(*button->menu(), fill);
  // A dialog that the menu opens keeps the button from learning that the pointer has left.
  QObject::connect(button->menu(), &QMenu::aboutToHide, button,
                   [button] { button->setAttribute(Qt::WA_UnderMouse, false); });
  return button;
}

QMenu* addLiveMenu(QMenu& parent, const QString& title, const std::function<void(QMenu&)>& fill) {
  QMenu* menu = parent.addMenu(title);
  fillOnOpening(*menu, fill);
  return menu;
}

void fillOnOpening(QMenu& menu, const std::function<void(QMenu&)>& fill) {
  QObject::connect(&menu, &QMenu::aboutToShow, &menu, [&menu, fill] {
    menu.clear();
    qDeleteAll(menu.findChildren<QMenu*>(Qt::FindDirectChildrenOnly));
    fill(menu);
    if (menu.isEmpty()) menu.addAction("None")->setEnabled(false);
  });
}

void popUpMenu(QWidget* parent, QPoint position, const std::function<void(QMenu&)>& fill) {
  auto* menu = new QMenu(parent);
  menu->setAttribute(Qt::WA_DeleteOnClose);
  fill(*menu);
  if (menu->isEmpty()) {
    menu->deleteLater();
  } else {
    menu->popup(position);
  }
}

QHBoxLayout* barOf(const std::vector<QWidget*>& widgets) {
  auto* bar = new QHBoxLayout;
  bar->setContentsMargins(3, 2, 3, 2);
  bar->setSpacing(2);
  for (QWidget* widget : widgets) {
    if (widget != nullptr) {
      bar->addWidget(widget);
    } else {
      bar->addStretch();
    }
  }
  if (std::ranges::count(widgets, nullptr) == 0) bar->addStretch();
  return bar;
}

QVBoxLayout* columnIn(QWidget* widget) {
  auto* column = new QVBoxLayout(widget);
  column->setContentsMargins(0, 0, 0, 0);
  column->setSpacing(0);
  return column;
}

}  // namespace pedigree::gui
