#include "app/window/frame/files.h"

#include "app/window/dialogs/file_choice.h"
#include "app/window/session/recent.h"
#include "core/text/decode.h"

namespace pedigree::gui {
namespace {

constexpr const char* firstLesson = "challenge-response.pdg";

void reportFailure(const Session& session, const Diagnostics& problems) {
  const Diagnostic& first = problems.front();
  session.document().refused((first.file.empty() ? "" : titleOf(first.file) + ": ") + first.message + ".");
}

bool moveInto(Session& session, std::optional<Home> home, const Diagnostics& problems, bool isCopy = false) {
  if (!home) {
    reportFailure(session, problems);
    return false;
  }
  const std::string remark = home->remark;
  noteRecentFile(home->path);
  session.document().open(std::move(*home), isCopy);
  if (!remark.empty()) session.document().refused(remark);
  return true;
}

// The new file's workspace gets the layout, the working sets and the verdicts.
void carryOver(Session& session, Home& home, Diagnostics& problems) {
  const Document& document = session.document();
  WorkspaceContents contents = home.workspace->contents();
  contents.layout = document.contents().layout;
  contents.workingSets = document.contents().workingSets;
  home.workspace->save(contents, problems);
  home.workspace->storeResults(session.verdicts().results(), problems);
}

bool writeCopy(const Document& document, const std::string& path, Diagnostics& problems) {
  if (formatOf(path) == "pdg") return saveNotation(path, document.text(), problems);
  if (formatOf(path) != "pedigree") {
    problems.push_back(errorIn(path, "a file is saved as .pdg or .pedigree; other formats are under Export"));
    return false;
  }
  WorkspaceContents contents = document.contents();
  if (document.home().kind == Home::Kind::Workspace) contents.importPath = document.importer();
  const std::optional<Workspace> copy = Workspace::create(path, contents, problems);
  if (copy) keepUnreadableText(*copy, document.isReadable() ? std::nullopt : std::optional(document.text()), problems);
  return copy.has_value();
}

void saveTo(Session& session, const std::string& path) {
  Diagnostics problems;
  const std::string shown = session.document().shownName();
  std::optional<Home> home = writeCopy(session.document(), path, problems) ? openHome(path, problems) : std::nullopt;
  if (home) carryOver(session, *home, problems);
  if (!moveInto(session, std::move(home), problems, true)) return;
  session.document().show(shown);
  session.said("Saved as " + titleOf(path) + ".");
}

}  // namespace

bool openFile(Session& session, const std::string& path) {
  if (!session.document().mayBeLeft()) return false;
  Diagnostics problems;
  std::optional<Home> home = openHome(path, problems);
  return moveInto(session, std::move(home), problems);
}

void openAtStart(Session& session, const std::string& path) {
  const std::vector<std::string> recent = recentFiles();
  const std::string wanted = !path.empty() || recent.empty() ? path : recent.front();
  Diagnostics problems;
  std::optional<Home> home = wanted.empty() ? std::nullopt : openHome(wanted, problems);
  if (home) {
    moveInto(session, std::move(home), problems);
    return;
  }
  openFile(session, std::string(lessonPrefix) + firstLesson);
  if (!problems.empty()) reportFailure(session, problems);
}

void askToOpen(Session& session, QWidget* parent) {
  chooseFileToOpen(parent, "Open", {"pdg", "pedigree", "spdl", "taps"},
                   [&session](const std::string& path) { openFile(session, path); });
}

void newWorkspace(Session& session) {
  if (!session.document().mayBeLeft()) return;
  Diagnostics problems;
  std::optional<Home> home = createUntitled({.source = {{Definition{.name = "P"}}}}, problems);
  moveInto(session, std::move(home), problems);
}

void save(Session& session, QWidget* parent) {
  Document& document = session.document();
  const Home& home = document.home();
  Diagnostics problems;
  if (home.kind == Home::Kind::Workspace && !document.hasUnsavedEdits()) {
    session.said("A workspace is saved with every edit.");
  } else if (home.kind != Home::Kind::Notation) {
    saveAs(session, parent);
  } else if (readTextFile(home.path).value_or(home.savedText) != home.savedText) {
    document.refused("Another program has changed " + titleOf(home.path) + ". Use Save As, or open the file again.");
  } else if (saveNotation(home.path, document.text(), problems)) {
    document.noteSavedToFile();
    session.said("Saved " + titleOf(home.path) + ".");
  } else {
    reportFailure(session, problems);
  }
}

void saveAs(Session& session, QWidget* parent) {
  const Home& home = session.document().home();
  if (home.kind == Home::Kind::Foreign && !session.isFreeOf(session.document().obstacle())) return;
  const std::string stem = std::filesystem::path(titleOf(home.path)).stem().string();
  chooseFileToWrite(parent, "Save As", stem, {"pdg", "pedigree"},
                    [&session](const std::string& path) { saveTo(session, path); });
}

bool differsFromFile(const Document& document) {
  const Home& home = document.home();
  return (home.kind == Home::Kind::Notation || home.kind == Home::Kind::Lesson) && document.text() != home.savedText;
}

void revert(Session& session) {
  Document& document = session.document();
  if (differsFromFile(document)) document.replaceText(document.home().savedText, "");
}

}  // namespace pedigree::gui
