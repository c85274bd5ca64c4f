// The limits and the method of proving. They are remembered when the window closes.
#pragma once

#include <QMenu>

#include "app/window/session/verdicts.h"

namespace pedigree::gui {

void editLimits(Verdicts& verdicts, QWidget* parent);
void fillMethodMenu(QMenu& menu, Verdicts& verdicts);

ProveOptions rememberedOptions();
void useOptions(Verdicts& verdicts, const ProveOptions& options);

}  // namespace pedigree::gui
