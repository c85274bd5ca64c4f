// The commands that edit the shown protocol's drawing. Mouse, keyboard and menus all end here.
//
// Each refuses, with the reason, where the run cannot be redrawn. One that adds something selects it.
#pragma once

#include "app/window/session/session.h"

namespace pedigree::gui {

// Changes the definition, as one step to undo.
bool redraw(Session& session, const std::string& name, const std::function<void(Definition&)>& change);
// Refuses if some of the selection comes from a parent.
bool ownsSelection(const Session& session);
bool insertDrawn(Session& session, const std::string& name, std::size_t before, const std::vector<Statement>& added);

bool addRole(Session& session);
// In a guard protocol it is a guard, and at level 0 an agreement that `to` gets.
bool addMessage(Session& session, const Point& from, std::size_t to);
bool addValue(Session& session, const Point& point);
bool addAbbreviation(Session& session);

// Where the keyboard adds something: at the selected point, or after the selection or the last message, on the
// lifeline of whoever has the turn there. Nothing if there is no role.
std::optional<Point> insertionPoint(const Session& session);
// A message from the insertion point, back to whoever last wrote to that role.
bool addReply(Session& session);

void moveSelection(Session& session, std::size_t before);
void nudgeSelection(Session& session, int direction);  // up or down by a row; left or right for a role
void moveLifeline(Session& session, std::size_t from, std::size_t to);
void retarget(Session& session, std::size_t statement, const std::string& from, const std::string& to);
void toggleTrusted(Session& session, const std::string& role);
void toggleDistinct(Session& session);

void selectAll(Session& session);
void deleteSelection(Session& session);
// The clipboard holds the notation, so statements can go to and come from any text editor.
void copySelection(const Session& session);
void paste(Session& session);

// The edit that added something and the typing of its first label are undone together, by this group.
std::string groupOfLastEdit(Session& session);

}  // namespace pedigree::gui
