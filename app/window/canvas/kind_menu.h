// The menu entries that say what kind of thing a statement is: its channel or guard, its provisos, whom it is for.
#pragma once

#include <QMenu>

#include "app/window/session/session.h"

namespace pedigree::gui {

// The statement must be one of the shown definition's.
void addKindEntries(QMenu& menu, Session& session, std::size_t statement);

// Adds the guards that the goals need, or says why there are none to add.
void suggestGuards(Session& session);

}  // namespace pedigree::gui
