// Every command of the window, with its shortcut, in the menu bar and the tool bar.
#pragma once

#include "app/window/frame/main_window.h"

namespace pedigree::gui {

void buildMenus(MainWindow& window);

// The theme that the user chose last; before any choice, the one that suits the desktop.
Theme rememberedTheme();

}  // namespace pedigree::gui
