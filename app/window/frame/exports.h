// The Export and Copy as Picture menus.
#pragma once

#include <QMenu>

#include "app/window/canvas/derivation_canvas.h"
#include "app/window/canvas/run_canvas.h"

namespace pedigree::gui {

// Pictures are exported as the canvases show them: expanded, folded, moved and with their verdicts.
void fillExportMenu(QMenu& menu, Session& session, RunCanvas& run, DerivationCanvas& derivation);
void fillCopyMenu(QMenu& menu, Session& session, RunCanvas& run, DerivationCanvas& derivation);

}  // namespace pedigree::gui
