#include "app/window/dialogs/question.h"

#include <QLabel>
#include <QMessageBox>
#include <QPushButton>

#include "app/window/widgets/qt_text.h"

namespace pedigree::gui {

void ask(QWidget* parent, const std::string& question, const std::string& detail, const std::vector<Answer>& answers) {
  auto* box = new QMessageBox(QMessageBox::Warning, "Pedigree", toQt(question), QMessageBox::Cancel, parent->window());
  box->setAttribute(Qt::WA_DeleteOnClose);
  box->setAccessibleName("Question");
  box->setInformativeText(toQt(detail));
  for (QLabel* label : box->findChildren<QLabel*>()) label->setTextFormat(Qt::PlainText);
  box->button(QMessageBox::Cancel)->setIcon({});
  box->setDefaultButton(QMessageBox::Cancel);
  for (const Answer& answer : answers) {
    QPushButton* button =
        box->addButton(answer.title, answer.losesWork ? QMessageBox::DestructiveRole : QMessageBox::AcceptRole);
    if (&answer == &answers.front() && !answer.losesWork) box->setDefaultButton(button);
    // Queued, so that the question has gone before the answer asks another.
    QObject::connect(button, &QPushButton::clicked, parent,
                     [parent, act = answer.act] { QMetaObject::invokeMethod(parent, act, Qt::QueuedConnection); });
  }
  box->open();
}

}  // namespace pedigree::gui
