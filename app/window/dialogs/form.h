// A dialog that is checked as it is filled in: it says what is wrong, and cannot be accepted until nothing is.
//
// Dialogs are opened with `open`, never `exec`, and delete themselves.
#pragma once

#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QPlainTextEdit>

#include "app/window/widgets/controls.h"

namespace pedigree::gui {

class Form : public QDialog {
 public:
  Form(QWidget* parent, const QString& title, const QString& verb);

  void open() override;
  void accept() override;

 protected:
  // Also brings any preview up to date. Empty if the form can be accepted.
  virtual std::string problem() = 0;
  virtual void commit() = 0;

  void recheck();
  [[nodiscard]] QFormLayout& rows() const { return *rows_; }
  void addPreview(QWidget* preview);
  void addHelp(const QString& words);

  // Each is a new row that checks the form when it is edited.
  QLineEdit* addLine(const QString& label, const QString& text, const QString& placeholder = {});
  QPlainTextEdit* addText(const QString& label, const QString& text, int lines);
  QComboBox* addChoice(const QString& label, const QStringList& choices, const QString& chosen);

 private:
  void makeRoom();

  QVBoxLayout* column_;
  QFormLayout* rows_;
  Notice* notice_;
  QDialogButtonBox* buttons_;
};

// Asks for one line. `check` gives what is wrong with a text.
void askForLine(QWidget* parent, const QString& title, const QString& label,
                const std::function<std::string(const std::string&)>& check,
                const std::function<void(const std::string&)>& use);

}  // namespace pedigree::gui
