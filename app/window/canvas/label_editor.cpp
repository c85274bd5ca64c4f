#include "app/window/canvas/label_editor.h"

#include <QAbstractItemView>
#include <QKeyEvent>
#include <QRegularExpression>
#include <QStringListModel>
#include <algorithm>

#include "app/window/widgets/qt_text.h"
#include "app/window/widgets/theme.h"

namespace pedigree::gui {

LabelEditor::LabelEditor(Session& session, QWidget* viewport)
    : QLineEdit(viewport),
      session_(&session),
      remark_(new Notice("Remark on the label", viewport)),
      completer_(new QCompleter(QStringList(), this)) {
  setAccessibleName("Label");
  setFont(codeFont());
  setAlignment(Qt::AlignCenter);
  setTextMargins(4, 2, 4, 2);
  hide();
  completer_->setWidget(this);
  completer_->popup()->setAccessibleName("Completions");
  completer_->popup()->setFont(font());
  connect(completer_, qOverload<const QString&>(&QCompleter::activated), this,
          [this](const QString& w) { complete(w); });
  connect(this, &QLineEdit::textEdited, this, [this] {
    check();
    offerCompletions(false);
  });
  session.settling.connect(this, [this] { enter(true); });
  session.document().changed.connect(this, [this](const Change&) { shut(); });
}

void LabelEditor::open(Label label, const std::string& group) {
  label_ = std::move(label);
  group_ = group;
  qobject_cast<QStringListModel*>(completer_->model())->setStringList(toQt(label_->completions));
  setText(toQt(label_->text));
  selectAll();
  show();
  setFocus();
  check();
}

void LabelEditor::cover(const QRect& label) {
  covered_ = label;
  arrange();
}

void LabelEditor::check() {
  if (!label_) return;
  const std::string problem = text().isEmpty() ? "" : label_->read(text().toStdString()).problem;
  if (problem.empty()) {
    remark_->tell(label_->hint, Ink::Faint, Ink::Panel);
  } else {
    remark_->tell(problem);
  }
  arrange();
}

void LabelEditor::arrange() {
  const QSize room = parentWidget()->size();
  const auto leftFor = [&](int width) {
    return std::max(2, std::min(covered_.center().x() - width / 2, room.width() - width - 2));
  };
  const int width =
      std::min(std::max(covered_.width(), fontMetrics().horizontalAdvance(text()) + 40), room.width() - 4);
  setGeometry(leftFor(width), covered_.center().y() - sizeHint().height() / 2, width, sizeHint().height());
  const int remarkWidth =
      std::min({remark_->fontMetrics().horizontalAdvance(remark_->text()) + 24, 360, room.width() - 4});
  const int height = remark_->heightForWidth(remarkWidth);
  const int below = geometry().bottom() + 14;  // clear of the arrow
  const int top = below + height <= room.height() ? below : y() - height - 3;
  remark_->setGeometry(leftFor(remarkWidth), top, remarkWidth, height);
}

QString LabelEditor::wordBeforeCursor() const {
  static const QRegularExpression lastWord(R"([\w']*$)", QRegularExpression::UseUnicodePropertiesOption);
  return lastWord.match(text().left(cursorPosition())).captured();
}

void LabelEditor::offerCompletions(bool evenForNothing) {
  const QString word = wordBeforeCursor();
  completer_->setCompletionPrefix(word);
  const bool isWhole = completer_->completionCount() == 1 && completer_->currentCompletion() == word;
  if ((word.isEmpty() && !evenForNothing) || completer_->completionCount() == 0 || isWhole) {
    completer_->popup()->hide();
  } else {
    const QRect taken = remark_->isVisible() ? geometry().united(remark_->geometry()) : geometry();
    completer_->complete({0, 0, std::max(width(), 130), taken.bottom() - y() + 4});
  }
}

void LabelEditor::complete(const QString& word) {
  cursorBackward(true, static_cast<int>(wordBeforeCursor().size()));
  insert(word);
  completer_->popup()->hide();
}

bool LabelEditor::event(QEvent* event) {
  const bool isTab = event->type() == QEvent::KeyPress && static_cast<QKeyEvent*>(event)->key() == Qt::Key_Tab;
  if (!isTab || !completer_->popup()->isVisible()) return QLineEdit::event(event);
  const QModelIndex chosen = completer_->popup()->currentIndex();
  complete(chosen.isValid() ? chosen.data().toString() : completer_->currentCompletion());
  event->accept();
  return true;
}

// Keys that the list of completions ignores or leaves alone come here first.
void LabelEditor::keyPressEvent(QKeyEvent* event) {
  QAbstractItemView* list = completer_->popup();
  const bool isEnter = event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter;
  if (isEnter && list->isVisible() && list->currentIndex().isValid()) {
    complete(list->currentIndex().data().toString());
  } else if (isEnter) {
    enter(false);
  } else if (event->key() == Qt::Key_Escape && list->isVisible()) {
    list->hide();
  } else if (event->key() == Qt::Key_Escape) {
    shut();
  } else if (event->key() == Qt::Key_Space && event->modifiers() == Qt::ControlModifier) {
    offerCompletions(true);
  } else {
    QLineEdit::keyPressEvent(event);
  }
  event->accept();  // No key may reach the canvas, where it would be a command.
}

void LabelEditor::focusOutEvent(QFocusEvent* event) {
  QLineEdit::focusOutEvent(event);
  if (event->reason() != Qt::PopupFocusReason && event->reason() != Qt::ActiveWindowFocusReason) enter(true);
}

void LabelEditor::enter(bool must) {
  if (!label_) return;
  Label::Reading reading = label_->read(text().toStdString());
  if (!reading.edit && !must) {
    remark_->tell(reading.problem);
    arrange();
    return;
  }
  shut();
  if (reading.edit) {
    reading.edit->group = group_;
    session_->document().apply(*reading.edit);
  } else {
    session_->document().refused("\"" + text().toStdString() + "\" is not entered: " + reading.problem + ".");
  }
}

void LabelEditor::shut() {
  if (!std::exchange(label_, std::nullopt)) return;
  completer_->popup()->hide();
  remark_->hide();
  if (hasFocus()) parentWidget()->setFocus();
  hide();
  closed();
}

}  // namespace pedigree::gui
