#include "app/window/panes/text_pane.h"

#include <QKeyEvent>
#include <QScrollBar>
#include <QTextBlock>
#include <algorithm>

#include "app/window/widgets/qt_text.h"
#include "app/window/widgets/theme.h"
#include "core/derivation/editing/narration.h"

namespace pedigree::gui {
namespace {

int lastLineOf(const Definition& definition) {
  return std::max(definition.margin.place.line, definition.closing.place.line);
}

// The editor takes several rare characters for the end of a line, one for one.
QString withPlainLineEnds(QString text) {
  for (QChar& c : text) {
    const bool isFrameMark = c.unicode() == 0xFDD0 || c.unicode() == 0xFDD1;
    if (c == QChar::ParagraphSeparator || c == QChar::LineSeparator || isFrameMark) c = '\n';
  }
  return text;
}

// How many characters two texts share at their start, and then at their end.
std::pair<qsizetype, qsizetype> sharedEnds(const QString& old, const QString& now) {
  const auto start = std::ranges::mismatch(old, now).in1 - old.begin();
  return {start,
          std::mismatch(old.rbegin(), old.rend() - start, now.rbegin(), now.rend() - start).first - old.rbegin()};
}

}  // namespace

TextPane::TextPane(Session& session)
    : Pane(session, "Text pane", Change::text | Change::diagnostics | Change::subject),
      editor_(new QPlainTextEdit),
      highlighter_(new Highlighter(editor_->document())),
      notice_(new Notice("Problem in the text")) {
  editor_->setAccessibleName("Text");
  editor_->setFrameShape(QFrame::NoFrame);
  editor_->setFont(codeFont());
  editor_->setUndoRedoEnabled(false);
  editor_->setTabChangesFocus(true);
  editor_->setAcceptDrops(false);  // A dropped file is opened, not typed.
  editor_->installEventFilter(this);
  QVBoxLayout* column = columnIn(this);
  column->addWidget(editor_);
  column->addWidget(notice_);
  setFocusProxy(editor_);
  follow(session.selectionChanged);
  session.document().opened.connect(this, [this] { scrolledTo_.clear(); });
  // At once, unlike the rest: a key must never act on text that is out of date.
  session.document().changed.connect(this, [this](const Change& change) {
    if (change.touches(Change::text)) takeText();
  });
  connect(editor_->document(), &QTextDocument::contentsChange, this, [this] { giveText(); });
  connect(editor_, &QPlainTextEdit::cursorPositionChanged, this, [this] {
    if (isTaking_ || !editor_->hasFocus()) return;
    hasCursorMoved_ = true;
    refreshSoon();
  });
  takeText();
}

// Replaces only what differs, so the cursor and the scroll position stay.
void TextPane::takeText() {
  editor_->setReadOnly(document().home().kind == Home::Kind::Foreign);
  if (text_ == document().text()) return;
  text_ = document().text();
  const QString old = editor_->document()->toRawText().replace(QChar::ParagraphSeparator, '\n');
  const QString now = toQt(text_);
  const auto [start, kept] = sharedEnds(old, now);
  QTextCursor cursor(editor_->document());
  cursor.setPosition(static_cast<int>(start));
  cursor.setPosition(static_cast<int>(old.size() - kept), QTextCursor::KeepAnchor);
  isTaking_ = true;
  cursor.insertText(now.mid(start, now.size() - kept - start));
  if (editor_->hasFocus()) editor_->setTextCursor(cursor);
  isTaking_ = false;
}

void TextPane::giveText() {
  if (isTaking_) return;
  // Only what was typed is taken from the editor, so that such characters stay elsewhere.
  const QString old = toQt(text_);
  const QString now = withPlainLineEnds(editor_->document()->toRawText());
  const auto [start, kept] = sharedEnds(withPlainLineEnds(old), now);
  const std::string typed =
      (old.left(start) + now.mid(start, now.size() - kept - start) + old.right(kept)).toStdString();
  if (typed == text_) return;
  text_ = typed;
  document().replaceText(typed, "line " + std::to_string(editor_->textCursor().blockNumber()));
}

QTextCursor TextPane::cursorAt(Place place) const {
  const QTextBlock block = editor_->document()->findBlockByNumber(std::clamp(place.line, 1, editor_->blockCount()) - 1);
  QTextCursor cursor(block);
  cursor.setPosition(block.position() + std::clamp(place.column - 1, 0, block.length() - 1));
  return cursor;
}

void TextPane::goTo(Place place) {
  editor_->setFocus();
  editor_->setTextCursor(cursorAt(place));
  editor_->centerCursor();
}

void TextPane::followCursor() {
  const int line = editor_->textCursor().blockNumber() + 1;
  for (const Item& item : document().contents().source.items) {
    const auto* definition = std::get_if<Definition>(&item);
    if (definition == nullptr || line < definition->margin.place.line || line > lastLineOf(*definition)) continue;
    document().show(definition->name);
    scrolledTo_ = definition->name;
    Selection selection;
    for (std::size_t i = 0; definition == document().shownDefinition() && document().obstacleToDrawing().empty() &&
                            i < definition->statements.size();
         ++i) {
      const Statement& statement = definition->statements[i];
      if (statement.margin.place.line == line && isDrawn(statement)) selection.statements.insert(i);
    }
    session().select(selection);
  }
}

void TextPane::markLines() {
  QList<QTextEdit::ExtraSelection> marks;
  const auto tint = [&](int line, Ink ink) {
    QTextEdit::ExtraSelection& mark = marks.emplace_back(QTextEdit::ExtraSelection{cursorAt({line, 1}), {}});
    mark.format.setBackground(colour(ink));
    mark.format.setProperty(QTextFormat::FullWidthSelection, true);
  };
  if (const Definition* definition = document().isReadable() ? document().shownDefinition() : nullptr) {
    tint(definition->margin.place.line, Ink::Panel);
    for (const std::size_t index : session().selection().statements) {
      if (document().obstacleToDrawing().empty() && index < definition->statements.size())
        tint(definition->statements[index].margin.place.line, Ink::AccentWash);
    }
  }
  for (const Diagnostic& diagnostic : document().diagnostics()) {
    if (!document().isAboutText(diagnostic) || diagnostic.place.line == 0) continue;
    const bool isError = diagnostic.severity == Diagnostic::Severity::Error;
    tint(diagnostic.place.line, isError ? Ink::BadWash : Ink::CautionWash);
    QTextEdit::ExtraSelection& mark = marks.emplace_back(QTextEdit::ExtraSelection{cursorAt(diagnostic.place), {}});
    mark.cursor.movePosition(mark.cursor.atBlockEnd() ? QTextCursor::PreviousCharacter : QTextCursor::EndOfWord,
                             QTextCursor::KeepAnchor);
    mark.format.setUnderlineStyle(QTextCharFormat::WaveUnderline);
    mark.format.setUnderlineColor(colour(isError ? Ink::Bad : Ink::Caution));
  }
  editor_->setExtraSelections(marks);
}

void TextPane::refresh() {
  if (std::exchange(hasCursorMoved_, false) && document().isReadable()) followCursor();
  const Protocol* shown = document().shown();
  if (shown != nullptr && !shown->isImported && std::exchange(scrolledTo_, shown->name) != shown->name &&
      !editor_->hasFocus()) {
    editor_->setTextCursor(cursorAt({shown->place.line, 1}));
    editor_->verticalScrollBar()->setValue(editor_->textCursor().block().firstLineNumber());
  }
  markLines();
  const int line = editor_->textCursor().blockNumber() + 1;
  const Diagnostics& diagnostics = document().diagnostics();
  auto told = std::ranges::find_if(
      diagnostics, [&](const Diagnostic& d) { return document().isAboutText(d) && d.place.line == line; });
  if (told == diagnostics.end() && !document().isReadable()) told = diagnostics.begin();
  const bool isTold = told != diagnostics.end() && (editor_->hasFocus() || !document().isReadable());
  notice_->tell(isTold ? "Line " + std::to_string(told->place.line) + ": " + told->message : "");
}

void TextPane::changeEvent(QEvent* event) {
  Pane::changeEvent(event);
  if (event->type() == QEvent::PaletteChange) highlighter_->rehighlight();
}

bool TextPane::eventFilter(QObject* /*watched*/, QEvent* event) {
  if (event->type() != QEvent::ShortcutOverride && event->type() != QEvent::KeyPress) return false;
  auto* key = static_cast<QKeyEvent*>(event);
  // Undo and Redo are left to the window's actions.
  if (key->matches(QKeySequence::Undo) || key->matches(QKeySequence::Redo)) return true;
  if (event->type() != QEvent::KeyPress || editor_->isReadOnly()) return false;
  QTextCursor cursor = editor_->textCursor();
  const QString before = cursor.block().text().left(cursor.positionInBlock());
  if (key->text() == "}" && !cursor.hasSelection() && before.endsWith("  ") && before.trimmed().isEmpty()) {
    // The brace takes the place of the indent that Return gave its line.
    cursor.movePosition(QTextCursor::Left, QTextCursor::KeepAnchor, 2);
    editor_->setTextCursor(cursor);
  }
  if (key->key() != Qt::Key_Return) return false;
  const auto indent = std::ranges::find_if_not(before, [](QChar c) { return c.isSpace(); }) - before.begin();
  editor_->insertPlainText("\n" + before.left(indent) + (before.endsWith('{') ? "  " : ""));
  editor_->ensureCursorVisible();
  return true;
}

}  // namespace pedigree::gui
