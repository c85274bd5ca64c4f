#include "app/window/widgets/theme.h"

#include <QApplication>
#include <QFile>
#include <QFontDatabase>
#include <QIconEngine>
#include <QPainter>
#include <QProxyStyle>
#include <QStyleOption>
#include <QSvgRenderer>
#include <QToolTip>
#include <functional>

namespace pedigree::gui {
namespace {

class PaintedIcon : public QIconEngine {
 public:
  explicit PaintedIcon(std::function<void(QPainter&, const QRect&)> draw) : draw_(std::move(draw)) {}

  void paint(QPainter* painter, const QRect& box, QIcon::Mode mode, QIcon::State /*state*/) override {
    painter->save();
    if (mode == QIcon::Disabled) painter->setOpacity(0.35);
    draw_(*painter, box);
    painter->restore();
  }

  QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
    QPixmap image(size);
    image.fill(Qt::transparent);
    QPainter painter(&image);
    paint(&painter, image.rect(), mode, state);
    return image;
  }

  [[nodiscard]] QIconEngine* clone() const override { return new PaintedIcon(draw_); }

 private:
  std::function<void(QPainter&, const QRect&)> draw_;
};

// Fusion, with a bar of colour on the current tab, which is otherwise hard to tell from the rest in the dark.
class MarkedTabs : public QProxyStyle {
 public:
  MarkedTabs() : QProxyStyle("Fusion") {}

  void drawControl(ControlElement element, const QStyleOption* option, QPainter* painter,
                   const QWidget* widget) const override {
    QProxyStyle::drawControl(element, option, painter, widget);
    const auto* tab = qstyleoption_cast<const QStyleOptionTab*>(option);
    if (element != CE_TabBarTabShape || tab == nullptr || !tab->state.testFlag(State_Selected)) return;
    const int y = tab->shape == QTabBar::RoundedSouth ? tab->rect.bottom() - 2 : tab->rect.top();
    painter->fillRect(tab->rect.left() + 1, y, tab->rect.width() - 2, 2, colour(Ink::Accent));
  }
};

QPalette paletteFor(Theme theme) {
  const auto ink = [theme](Ink wanted) { return colour(wanted, theme); };
  QPalette palette(theme == Theme::Light ? ink(Ink::Panel) : ink(Ink::Panel).lighter(135), ink(Ink::Panel));
  for (const auto role :
       {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText, QPalette::HighlightedText}) {
    palette.setColor(role, ink(Ink::Text));
    palette.setColor(QPalette::Disabled, role, ink(Ink::Faint).lighter(theme == Theme::Light ? 140 : 70));
  }
  palette.setColor(QPalette::Base, ink(Ink::Paper));
  palette.setColor(QPalette::AlternateBase, ink(Ink::Panel));
  palette.setColor(QPalette::ToolTipBase, ink(Ink::Paper));
  palette.setColor(QPalette::PlaceholderText, ink(Ink::Faint));
  palette.setColor(QPalette::Highlight, theme == Theme::Light ? QColor(0xc3, 0xd7, 0xf9) : QColor(0x36, 0x50, 0x7e));
  palette.setColor(QPalette::Link, ink(Ink::Accent));
  palette.setColor(QPalette::LinkVisited, ink(Ink::Accent));
  return palette;
}

}  // namespace

void applyTheme(Theme theme) {
  if (dynamic_cast<MarkedTabs*>(QApplication::style()) == nullptr) QApplication::setStyle(new MarkedTabs);
  QApplication::setPalette(paletteFor(theme));
  QToolTip::setPalette(paletteFor(theme));
}

Theme currentTheme() {
  return QApplication::palette().color(QPalette::Base).lightness() < 128 ? Theme::Dark : Theme::Light;
}

QColor colour(Ink ink) {
  return colour(ink, currentTheme());
}

QFont codeFont() {
  QFont font = QFontDatabase::systemFont(QFontDatabase::FixedFont);
  font.setPointSizeF(QApplication::font().pointSizeF());
  return font;
}

QIcon iconNamed(const QString& name) {
  QFile file(":/resources/icons/" + name + ".svg");
  if (!file.open(QIODevice::ReadOnly)) return {};
  return QIcon(new PaintedIcon([svg = file.readAll()](QPainter& painter, const QRect& box) {
    QSvgRenderer(QByteArray(svg).replace("currentColor", colour(Ink::Text).name().toLatin1())).render(&painter, box);
  }));
}

QIcon iconOf(const Picture& picture) {
  return QIcon(new PaintedIcon([picture](QPainter& painter, const QRect& box) {
    painter.translate(box.topLeft());
    painter.scale(box.width() / picture.size.width(), box.height() / picture.size.height());
    paint(painter, picture, currentTheme());
  }));
}

}  // namespace pedigree::gui
