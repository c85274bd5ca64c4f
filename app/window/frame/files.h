// Opening and saving. A file that cannot be opened or written is reported, and the document stays as it was.
#pragma once

#include <QWidget>

#include "app/window/session/session.h"

namespace pedigree::gui {

bool openFile(Session& session, const std::string& path);
// The file named on the command line; without one, the file of last time, or else the library's first lesson.
void openAtStart(Session& session, const std::string& path);
void askToOpen(Session& session, QWidget* parent);
void newWorkspace(Session& session);

// Writes a .pdg file back as text. A workspace needs no saving; what has no file of its own yet is asked for one.
void save(Session& session, QWidget* parent);
void saveAs(Session& session, QWidget* parent);
// Goes back to the text of the .pdg file or the lesson, as an edit that can be undone.
void revert(Session& session);
bool differsFromFile(const Document& document);

}  // namespace pedigree::gui
