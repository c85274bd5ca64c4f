// The menu entries for time and compromise: timestamps, checks, leaks and lifetimes.
#pragma once

#include <QMenu>

#include "app/window/canvas/run_canvas.h"

namespace pedigree::gui {

// What needs a role goes to the insertion point.
void fillTimingMenu(QMenu& menu, Session& session, RunCanvas& canvas);

}  // namespace pedigree::gui
