#include "app/window/session/document.h"

#include <algorithm>

#include <utility>
#include "core/derivation/built_in_rules.h"
#include "core/editing/items.h"
#include "core/input/load.h"
#include "core/notation/reader.h"
#include "core/notation/writer.h"
#include "core/text/decode.h"

namespace pedigree::gui {

// Puts `text` in place of `length` bytes. Afterwards it holds what takes the change back.
struct Splice {
  std::size_t start = 0;
  std::size_t length = 0;
  std::string text;

  void swapWith(std::string& whole) {
    std::string removed = whole.substr(start, length);
    whole.replace(start, length, text);
    length = text.size();
    text = std::move(removed);
  }
};

namespace {

Splice spliceBetween(std::string_view before, std::string_view after) {
  const auto start = static_cast<std::size_t>(std::ranges::mismatch(before, after).in1 - before.begin());
  before.remove_prefix(start);
  after.remove_prefix(start);
  const auto end = std::mismatch(before.rbegin(), before.rend(), after.rbegin(), after.rend()).first;
  const auto kept = static_cast<std::size_t>(end - before.rbegin());
  return {start, before.size() - kept, std::string(after.substr(0, after.size() - kept))};
}

// What to show in place of a protocol that is gone: the one that now stands where it stood, as after typing a new name.
std::string successor(const Library& before, const Library& after, const std::string& name) {
  const auto old = std::ranges::find(before.protocols, name, &Protocol::name);
  const auto own = std::ranges::find(after.protocols, false, &Protocol::isImported);
  if (own == after.protocols.end()) return "";
  if (old == before.protocols.end()) return own->name;
  const auto index =
      std::clamp(old - before.protocols.begin(), own - after.protocols.begin(), std::ssize(after.protocols) - 1);
  return after.protocols[static_cast<std::size_t>(index)].name;
}

}  // namespace

// Undoes and redoes by swapping what it holds with what the document holds.
class Document::Command : public QUndoCommand {
 public:
  Command(Document& document, const Edit& edit, const std::string& text, const WorkspaceContents& contents)
      : QUndoCommand(QString::fromStdString(edit.name)),
        document_(&document),
        group_(edit.group),
        splices_{spliceBetween(document.text_, text)},
        layout_(contents.layout),
        workingSets_(contents.workingSets),
        shownBefore_(document.shown_),
        shownAfter_(edit.shows.empty() ? document.shown_ : edit.shows) {}

  void redo() override { exchange(shownAfter_); }
  void undo() override { exchange(shownBefore_); }
  [[nodiscard]] int id() const override { return group_.empty() ? -1 : 1; }

  bool mergeWith(const QUndoCommand* other) override {
    const auto* next = dynamic_cast<const Command*>(other);
    if (next == nullptr || next->group_ != group_) return false;
    splices_.insert(splices_.begin(), next->splices_.begin(), next->splices_.end());
    shownAfter_ = document_->shown_;
    return true;
  }

 private:
  void exchange(const std::string& shown) {
    for (Splice& splice : splices_) splice.swapWith(document_->text_);
    std::ranges::reverse(splices_);
    std::swap(layout_, document_->contents_.layout);
    std::swap(workingSets_, document_->contents_.workingSets);
    document_->shown_ = shown;
    if (std::ranges::any_of(splices_, [](const Splice& s) { return s.length + s.text.size() > 0; })) document_->read();
    document_->changed();
    document_->saving();
    document_->save();
  }

  Document* document_;
  std::string group_;
  std::vector<Splice> splices_;  // in the order in which they are next made
  decltype(WorkspaceContents::layout) layout_;
  decltype(WorkspaceContents::workingSets) workingSets_;
  std::string shownBefore_;
  std::string shownAfter_;
};

void Document::open(Home home, bool isCopy) {
  home_ = std::move(home);
  lock_ = lockFor(home_);
  wouldLoseEdits_ = false;
  if (!isCopy || home_.text != text_) history_.clear();
  text_ = home_.text;
  contents_ = home_.workspace ? home_.workspace->contents() : WorkspaceContents();
  library_ = std::make_shared<Library>();
  shown_.clear();
  read();
  if (!isReadable()) deriveLibrary();
  opened();
  changed();
  if (home_.workspace && !lock_->tryLock() && lock_->error() == QLockFile::LockFailedError)
    refused(titleOf(home_.path) + " is open in another window. Once one of the two has edited it, the other cannot.");
}

void Document::noteFileHolds(const std::string& bytes) {
  home_.savedBytes = bytes;
  home_.savedText = decode(bytes);
  replaceText(home_.savedText, "");
  Diagnostics ignored;  // The next opening then finds the same text in both.
  noteInStep(home_.path, home_.savedText, ignored);
  wouldLoseEdits_ = false;
  changed();
}

void Document::read() {
  syntaxErrors_.clear();
  if (home_.kind != Home::Kind::Foreign) {
    Source source = readSource(text_, syntaxErrors_);
    contents_.draft = isReadable() ? std::nullopt : std::optional(text_);
    if (!isReadable()) return;
    contents_.source = std::move(source);
  }
  deriveLibrary();
}

void Document::deriveLibrary() {
  const std::shared_ptr<const Library> before = library_;
  imports_.clear();
  library_ = std::make_shared<Library>(home_.kind == Home::Kind::Foreign
                                           ? readForeign(text_, home_.path, imports_)
                                           : derive(contents_.source, importer(), logged(importFinder(), imports_)));
  if (shown() == nullptr) shown_ = successor(*before, *library_, shown_);
}

void Document::readImportsAgain() {
  deriveLibrary();
  changed();
}

void Document::save() {
  if (!home_.workspace) return;
  Diagnostics problems;
  wouldLoseEdits_ = !home_.workspace->save(contents_, problems);
  contents_.localImports = home_.workspace->contents().localImports;
  if (!wouldLoseEdits_) return;
  // The workspace's own words start with what it could not do.
  const std::string& cause = problems.front().message;
  const std::size_t colon = cause.find(": ");
  refused("This edit is not saved: " + cause.substr(colon == std::string::npos ? 0 : colon + 2) +
          ". Save As keeps it.");
}

std::string Document::importer() const {
  return home_.workspace && home_.kind != Home::Kind::Notation ? home_.workspace->importer() : home_.path;
}

ImportFinder Document::importFinder() const {
  return withoutStandIns(importer(), contents_.localImports);
}

bool Document::isAboutText(const Diagnostic& diagnostic) const {
  return diagnostic.file.empty() || diagnostic.file == importer();
}

const Definition* Document::shownDefinition() const {
  const Protocol* protocol = shown();
  return protocol == nullptr || protocol->isImported ? nullptr : findDefinition(contents_.source, shown_);
}

void Document::show(const std::string& protocol) {
  if (protocol == shown_ || findProtocol(*library_, protocol) == nullptr) return;
  shown_ = protocol;
  changed();
}

std::string Document::obstacle() const {
  if (home_.kind == Home::Kind::Foreign) return "Another tool's model can be read and proved here, but not edited.";
  if (isReadable()) return "";
  return "Line " + std::to_string(syntaxErrors_.front().place.line) +
         " of the text cannot be read. Mend it in the Text pane, or undo.";
}

std::string Document::obstacleToSpec() const {
  if (std::string general = obstacle(); !general.empty()) return general;
  if (shown() == nullptr) return "There is no protocol yet. Choose Protocol > New Protocol.";
  return shownDefinition() != nullptr ? "" : shown_ + " is imported. Open its own file to edit it.";
}

std::string Document::obstacleToDrawing() const {
  if (std::string general = obstacleToSpec(); !general.empty()) return general;
  const Definition& definition = *shownDefinition();
  if (!definition.derivation) return "";
  if (shown()->lineage.drawsOwnRun && shown()->statements.size() >= definition.statements.size()) return "";
  if (drawsOwnRun(definition.derivation->rule, library()) && !shown()->isValid)
    return shown_ + " can be drawn once its parents and its step have no errors.";
  return shown_ + " is computed from its parents. Edit them or the step, or make an editable copy.";
}

bool Document::apply(const Edit& edit) {
  if (const std::string reason = obstacle(); !reason.empty()) {
    refused(reason);
    return false;
  }
  WorkspaceContents contents = contents_;
  edit.change(contents);
  std::string text = write(contents.source);
  const bool isArranged = contents.layout != contents_.layout || contents.workingSets != contents_.workingSets;
  const std::string before = write(contents_.source);
  text = text == before ? text_ : keepSpacing(text_, before, text);
  if (text == text_ && !isArranged) return false;
  history_.push(new Command(*this, edit, text, contents));
  return true;
}

void Document::replaceText(const std::string& text, const std::string& group) {
  if (text == text_ || home_.kind == Home::Kind::Foreign) return;
  history_.push(new Command(*this, {.name = "Typing", .group = group}, text, contents_));
}

Library Document::preview(const std::function<void(WorkspaceContents&)>& change, const std::string& protocol) const {
  WorkspaceContents contents = contents_;
  change(contents);
  return readLibrary(write(withoutUnrelated(contents.source, protocol)), importer(), importFinder());
}

}  // namespace pedigree::gui
