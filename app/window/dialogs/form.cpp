#include "app/window/dialogs/form.h"

#include <QPushButton>

#include "app/window/widgets/highlighter.h"
#include "app/window/widgets/theme.h"

namespace pedigree::gui {
namespace {

QString withoutMnemonic(QString label) {
  return label.remove('&');
}

class LineForm : public Form {
 public:
  std::function<std::string(const std::string&)> check;
  std::function<void(const std::string&)> use;

  LineForm(QWidget* parent, const QString& title, const QString& label)
      : Form(parent, title, "OK"), line_(addLine(label, {})) {}

 protected:
  std::string problem() override { return check(line_->text().trimmed().toStdString()); }
  void commit() override { use(line_->text().trimmed().toStdString()); }

 private:
  QLineEdit* line_;
};

}  // namespace

Form::Form(QWidget* parent, const QString& title, const QString& verb)
    : QDialog(parent->window()),
      column_(new QVBoxLayout(this)),
      rows_(new QFormLayout),
      notice_(new Notice("Problem")),
      buttons_(new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel)) {
  setWindowTitle(title);
  setAttribute(Qt::WA_DeleteOnClose);
  setMinimumWidth(440);
  buttons_->button(QDialogButtonBox::Ok)->setText(verb);
  for (QAbstractButton* button : buttons_->buttons()) button->setIcon({});
  column_->addLayout(rows_);
  column_->addWidget(notice_);
  column_->addWidget(buttons_);
  connect(buttons_, &QDialogButtonBox::accepted, this, &QDialog::accept);
  connect(buttons_, &QDialogButtonBox::rejected, this, &QDialog::reject);
}

void Form::open() {
  recheck();
  QDialog::open();
  makeRoom();
}

void Form::accept() {
  if (!problem().empty()) return;
  QDialog::accept();
  commit();
}

void Form::recheck() {
  const std::string words = problem();
  notice_->tell(words, Ink::Caution, Ink::CautionWash);
  buttons_->button(QDialogButtonBox::Ok)->setEnabled(words.empty());
  // Tab follows the rows, whenever they were made.
  QWidget* last = nullptr;
  for (int row = 0; row < rows_->rowCount(); ++row) {
    QWidget* field = rows_->itemAt(row, QFormLayout::FieldRole)->widget();
    if (field == nullptr || field->focusPolicy() == Qt::NoFocus) continue;
    if (last != nullptr) setTabOrder(last, field);
    if (focusWidget() == nullptr) field->setFocus();
    last = field;
  }
  makeRoom();
}

// A dialog does not grow by itself when words in it wrap.
void Form::makeRoom() {
  if (const int needed = column_->totalMinimumHeightForWidth(width()); isVisible() && needed > height())
    resize(width(), needed);
}

void Form::addPreview(QWidget* preview) {
  column_->insertWidget(1, preview, 1);
}

void Form::addHelp(const QString& words) {
  auto* help = new Notice("Help");
  rows_->addRow(help);
  help->setContentsMargins(0, 2, 0, 2);
  help->tell(words.toStdString(), Ink::Faint, Ink::None);
}

QLineEdit* Form::addLine(const QString& label, const QString& text, const QString& placeholder) {
  auto* line = new QLineEdit(text);
  line->setAccessibleName(withoutMnemonic(label));
  line->setPlaceholderText(placeholder);
  line->setFont(codeFont());
  rows_->addRow(label, line);
  connect(line, &QLineEdit::textEdited, this, [this] { recheck(); });
  return line;
}

QPlainTextEdit* Form::addText(const QString& label, const QString& text, int lines) {
  QPlainTextEdit* field = notationField(withoutMnemonic(label), text, lines);
  rows_->addRow(label, field);
  connect(field, &QPlainTextEdit::textChanged, this, [this] { recheck(); });
  return field;
}

QComboBox* Form::addChoice(const QString& label, const QStringList& choices, const QString& chosen) {
  auto* box = new QComboBox;
  box->setAccessibleName(withoutMnemonic(label));
  box->addItems(choices);
  box->setCurrentText(chosen);
  rows_->addRow(label, box);
  // Queued, so that a form which rebuilds its rows on a choice has done so.
  connect(box, &QComboBox::currentIndexChanged, this, [this] { recheck(); }, Qt::QueuedConnection);
  return box;
}

void askForLine(QWidget* parent, const QString& title, const QString& label,
                const std::function<std::string(const std::string&)>& check,
                const std::function<void(const std::string&)>& use) {
  auto* form = new LineForm(parent, title, label);
  form->check = check;
  form->use = use;
  form->open();
}

}  // namespace pedigree::gui
