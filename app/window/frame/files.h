// Opening and saving. A file that cannot be opened or written is reported, and the document stays as it was.
#pragma once

#include <QWidget>

#include "app/window/session/session.h"

namespace pedigree::gui {

// What the user was about to do. It is not done if they cancel, or if saving fails.
using Sequel = std::function<void()>;

// Whether the document has edits that its file lacks, or its file is gone.
bool needsSaving(const Document& document);
// If so, first asks whether to save them.
void leaveDocument(Session& session, QWidget* parent, const Sequel& then);

// Asks nothing.
bool openFile(Session& session, const std::string& path);
// Leaves the document, opens `path` and shows that protocol, if it has one.
void switchToFile(Session& session, QWidget* parent, const std::string& path, const std::string& protocol = "");
// The file named on the command line; without one, the file of last time, or else the library's first lesson.
void openAtStart(Session& session, const std::string& path);
void askToOpen(Session& session, QWidget* parent);
void newWorkspace(Session& session, QWidget* parent);

// Writes a .pdg file back as text, in its own encoding and line ends. A workspace needs no saving; what has no file of
// its own yet is asked for one.
void save(Session& session, QWidget* parent, const Sequel& then = [] {});
void saveAs(Session& session, QWidget* parent, const Sequel& then = [] {});
// Reads the file again. For a .pdg file or a lesson, that is an edit that can be undone.
bool revert(Session& session);
// Asks first, if that loses edits for good.
void askToRevert(Session& session, QWidget* parent);
bool differsFromFile(const Document& document);

}  // namespace pedigree::gui
