// The context menu of the drawing: what can be done to the selection.
#pragma once

#include "app/window/canvas/run_canvas.h"

namespace pedigree::gui {

void fillRunMenu(QMenu& menu, Session& session, RunCanvas& canvas);

}  // namespace pedigree::gui
