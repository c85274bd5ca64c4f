// The limits and the method of proving. They are remembered when the window closes.
#pragma once

#include <QMenu>

#include "app/window/session/session.h"

namespace pedigree::gui {

void editLimits(Session& session, QWidget* parent);
void fillMethodMenu(QMenu& menu, Session& session);

ProveOptions rememberedOptions();
void useOptions(Session& session, const ProveOptions& options);

}  // namespace pedigree::gui
