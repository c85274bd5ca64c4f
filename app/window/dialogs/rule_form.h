// Defines a rule as patterns and a replacement, each drawn as it is typed.
#pragma once

#include <QMenu>

#include "app/window/session/session.h"

namespace pedigree::gui {

// Pattern and replacement start as the runs of `examples`, so the user changes only what the rule changes.
// Accepting the form goes on to apply the new rule to them.
void defineRule(Session& session, QWidget* parent, const std::vector<std::string>& examples);

// The rules that this file defines, to edit or delete.
void fillRuleMenu(QMenu& menu, Session& session, QWidget* parent);

}  // namespace pedigree::gui
