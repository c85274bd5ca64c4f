#include "app/window/frame/files.h"

#include "app/window/dialogs/file_choice.h"
#include "app/window/dialogs/question.h"
#include "app/window/session/recent.h"
#include "core/input/load.h"
#include "core/notation/reader.h"
#include "core/notation/writer.h"
#include "core/text/decode.h"
#include "core/text/line_diff.h"
#include "core/text/replace_file.h"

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

std::string quotedImport(const std::string& name) {
  const std::string line = write(Item(Import{name}));
  return line.substr(line.find('"'), line.rfind('"') - line.find('"') + 1);
}

// The document's text, with imports that lead from `path` to the files that they lead to now.
std::string textForPlace(const Document& document, const std::string& path) {
  const Lines original = splitLines(document.text());
  std::vector<std::string> lines(original.begin(), original.end());
  Diagnostics ignored;  // The imports that can be read are enough.
  for (const Item& item : readSource(document.text(), ignored).items) {
    const auto* import = std::get_if<Import>(&item);
    if (import == nullptr) continue;
    std::string& line = lines.at(static_cast<std::size_t>(import->margin.place.line - 1));
    const std::string old = quotedImport(import->file);
    if (const std::size_t start = line.find(old); start != std::string::npos) {
      line.replace(start, old.size(),
                   quotedImport(importNameAt(path, import->file, document.importer(), document.importFinder())));
    }
  }
  std::string text;
  for (const std::string& line : lines) text += line;
  return text;
}

// Gives `use` the bytes for `text`, in the encoding of the document's file, or else in UTF-8 if the user agrees.
void encodeFor(const Home& home, QWidget* parent, const std::string& text,
               const std::function<void(const std::string&)>& use) {
  if (const std::optional<std::string> bytes = encodeLike(home.savedBytes, text)) return use(*bytes);
  const Lines lines = splitLines(text);
  const auto foreign = std::ranges::find_if(lines, [](std::string_view line) { return !encodeLike("\xE9", line); });
  const std::string place = foreign == lines.end() ? "the text" : "line " + std::to_string(foreign - lines.begin() + 1);
  ask(parent, "The code page of " + titleOf(home.path) + " lacks a character of " + place + ". Save it as UTF-8?",
      "All of the text is then saved as the Text pane shows it. If letters look wrong there, cancel, and convert the "
      "file in a text editor.",
      {{"Save as &UTF-8", [use, bytes = withLineEndsOf(home.savedBytes, text)] { use(bytes); }, true}});
}

// Only the workspace of a .pdg file or of another workspace has a folder whose imports it can go on using.
WorkspaceContents contentsForPlace(const Document& document, const std::string& path) {
  WorkspaceContents contents = document.contents();
  if (document.home().kind == Home::Kind::Workspace || !contents.importPath.empty()) {
    contents.importPath = document.importer();
    return contents;
  }
  contents.localImports.clear();
  if (contents.draft) contents.draft = textForPlace(document, path);
  for (Item& item : contents.source.items) {
    if (auto* import = std::get_if<Import>(&item))
      import->file = importNameAt(path, import->file, document.importer(), document.importFinder());
  }
  return contents;
}

void moveToCopy(Session& session, const std::string& path, const Sequel& then) {
  Diagnostics problems;
  const std::string shown = session.document().shownName();
  std::optional<Home> home = openHome(path, problems);
  if (home) carryOver(session, *home, problems);
  if (!moveInto(session, std::move(home), problems, true)) return;
  session.document().show(shown);
  session.said("Saved as " + titleOf(path) + ".");
  then();
}

void saveTo(Session& session, QWidget* parent, const std::string& path, const Sequel& then) {
  const Document& document = session.document();
  std::vector<ImportLookup> files = document.imports();
  // An import of a lesson is rewritten if the copy takes its name, and files that import each other lead back here.
  std::erase_if(files, [&](const ImportLookup& one) {
    return one.file && (one.file->path == document.home().path ||
                        (one.importer == document.importer() && one.file->path.starts_with(lessonPrefix)));
  });
  Diagnostics problems;
  if (const std::string reason = whyNotOverwritten(path, files); !reason.empty()) {
    problems.push_back(errorIn(path, "this file is not written: " + reason));
  } else if (formatOf(path) == "pdg") {
    const std::string text = textForPlace(document, path);
    return encodeFor(document.home(), parent, text, [&session, path, then](const std::string& bytes) {
      Diagnostics failures;
      if (!replaceFile(path, bytes, failures)) return reportFailure(session, failures);
      noteInStep(path, decode(bytes), failures);
      moveToCopy(session, path, then);
    });
  } else if (formatOf(path) != "pedigree") {
    problems.push_back(errorIn(path, "a file is saved as .pdg or .pedigree; other formats are under Export"));
  } else if (Workspace::create(path, contentsForPlace(document, path), problems)) {
    return moveToCopy(session, path, then);
  }
  reportFailure(session, problems);
}

void writeBack(Session& session, QWidget* parent, const Sequel& then) {
  Document& document = session.document();
  encodeFor(document.home(), parent, document.text(), [&session, &document, then](const std::string& bytes) {
    Diagnostics problems;
    if (!replaceFile(document.home().path, bytes, problems)) return reportFailure(session, problems);
    document.noteFileHolds(bytes);
    session.said("Saved " + titleOf(document.home().path) + ".");
    then();
  });
}

bool isGone(const std::filesystem::path& path) {
  std::error_code ignored;
  return !std::filesystem::exists(path, ignored);
}

}  // namespace

bool needsSaving(const Document& document) {
  const Home& home = document.home();
  if (home.kind == Home::Kind::Notation && differsFromFile(document)) return true;
  const bool isUsersFile = home.kind == Home::Kind::Notation || home.kind == Home::Kind::Workspace;
  return document.hasUnsavedEdits() || (isUsersFile && isGone(home.path));
}

void leaveDocument(Session& session, QWidget* parent, const Sequel& then) {
  Document& document = session.document();
  if (!needsSaving(document)) return then();
  const auto discard = [&document, then] {
    // Otherwise the file's workspace would bring the edits back.
    if (document.home().kind == Home::Kind::Notation) document.replaceText(document.home().savedText, "");
    then();
  };
  const std::string title = titleOf(document.home().path);
  const bool isFileGone = document.home().kind != Home::Kind::Lesson && isGone(document.home().path);
  ask(parent, isFileGone ? title + " has been moved or deleted. Save it again?" : "Save your edits to " + title + "?",
      "What you discard is lost.",
      {{"&Save", [&session, parent, then] { save(session, parent, then); }}, {"&Discard", discard, true}});
}

bool openFile(Session& session, const std::string& path) {
  Diagnostics problems;
  std::optional<Home> home = openHome(path, problems);
  return moveInto(session, std::move(home), problems);
}

void switchToFile(Session& session, QWidget* parent, const std::string& path, const std::string& protocol) {
  leaveDocument(session, parent, [&session, path, protocol] {
    if (openFile(session, path)) session.document().show(protocol);
  });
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
                   [&session, parent](const std::string& path) { switchToFile(session, parent, path); });
}

void newWorkspace(Session& session, QWidget* parent) {
  leaveDocument(session, parent, [&session] {
    Diagnostics problems;
    std::optional<Home> home = createUntitled({.source = {{Definition{.name = "P"}}}}, problems);
    moveInto(session, std::move(home), problems);
  });
}

void save(Session& session, QWidget* parent, const Sequel& then) {
  const Document& document = session.document();
  const Home& home = document.home();
  if (home.kind == Home::Kind::Workspace && !document.hasUnsavedEdits() && !home.workspace->isOutOfDate()) {
    session.said("A workspace is saved with every edit.");
    then();
  } else if (home.kind != Home::Kind::Notation || isGone(std::filesystem::path(home.path).parent_path())) {
    saveAs(session, parent, then);
  } else if (!isGone(home.path) && readBytes(home.path) != home.savedBytes) {
    ask(parent, "Another program has changed " + titleOf(home.path) + ".",
        "Overwriting the file loses that change. Save As keeps both.",
        {{"Save &As…", [&session, parent, then] { saveAs(session, parent, then); }},
         {"&Overwrite", [&session, parent, then] { writeBack(session, parent, then); }, true}});
  } else {
    writeBack(session, parent, then);
  }
}

void saveAs(Session& session, QWidget* parent, const Sequel& then) {
  const Home& home = session.document().home();
  if (home.kind == Home::Kind::Foreign && !session.isFreeOf(session.document().obstacle())) return;
  const std::string stem = std::filesystem::path(titleOf(home.path)).stem().string();
  chooseFileToWrite(parent, "Save As", stem, {"pdg", "pedigree"},
                    [&session, parent, then](const std::string& path) { saveTo(session, parent, path, then); });
}

bool differsFromFile(const Document& document) {
  const Home& home = document.home();
  return (home.kind == Home::Kind::Notation || home.kind == Home::Kind::Lesson) && document.text() != home.savedText;
}

bool revert(Session& session) {
  Document& document = session.document();
  const std::string path = document.home().path;
  if (document.home().kind == Home::Kind::Lesson) {
    document.replaceText(document.home().savedText, "");
  } else if (document.home().kind != Home::Kind::Notation) {
    const std::string shown = document.shownName();
    if (!openFile(session, path)) return false;
    document.show(shown);
  } else if (const std::optional<std::string> bytes = readBytes(path)) {
    document.noteFileHolds(*bytes);
  } else {
    reportFailure(session, {errorIn(path, "cannot read this file: " + whyUnreadable(path))});
    return false;
  }
  return true;
}

void askToRevert(Session& session, QWidget* parent) {
  const Home& home = session.document().home();
  const auto goBack = [&session] { revert(session); };
  const bool isUndoable = home.kind == Home::Kind::Notation || home.kind == Home::Kind::Lesson;
  if (isUndoable || !session.document().hasUnsavedEdits()) return goBack();
  ask(parent, "Go back to what " + titleOf(home.path) + " holds?", "The edits that could not be saved are lost.",
      {{"&Revert", goBack, true}});
}

}  // namespace pedigree::gui
