// Light and dark. The widgets take their colours from the same inks as the drawings.
#pragma once

#include <QIcon>

#include "app/drawing/picture.h"

namespace pedigree::gui {

void applyTheme(Theme theme);
// Read from the application's palette, so before `applyTheme` it is the desktop's.
Theme currentTheme();
QColor colour(Ink ink);

QFont codeFont();

// Both are drawn when they are shown, so they follow the theme and are sharp at any scale.
QIcon iconNamed(const QString& name);  // resources/icons/NAME.svg
QIcon iconOf(const Picture& picture);

}  // namespace pedigree::gui
