// Every goal that can be stated of the shown protocol, as a menu, so that there is no syntax to learn.
#pragma once

#include <QMenu>

#include "app/window/session/session.h"

namespace pedigree::gui {

// `parent` is that of the form for a formula.
void fillGoalMenu(QMenu& menu, Session& session, QWidget* parent);

// A name for the goal that the protocol does not use yet.
std::string nameFor(const Protocol& protocol, const StatedGoal& goal);

// Ticks whom a goal or an authentication guard of the shown definition assumes honest, and whose leak excuses it.
void addProvisoEntries(QMenu& menu, Session& session, std::size_t statement);
// The same for the goal of that name, if the shown definition states it.
void addProvisoEntries(QMenu& menu, Session& session, const std::string& goal);

// Opens the form for the goal, lemma or conjecture of that name, or says why it cannot.
void editGoal(Session& session, QWidget* parent, const std::string& name);
// Removes the goal, lemma or conjecture of that name, or says why it cannot.
void removeGoal(Session& session, const std::string& name);

}  // namespace pedigree::gui
