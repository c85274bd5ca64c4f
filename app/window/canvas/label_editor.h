// The field in which a label is typed in place. It completes words, and says below itself what is wrong so far.
#pragma once

#include <QCompleter>
#include <QLineEdit>

#include "app/window/canvas/run_labels.h"
#include "app/window/widgets/controls.h"

namespace pedigree::gui {

class LabelEditor : public QLineEdit {
 public:
  Signal<> closed;

  LabelEditor(Session& session, QWidget* viewport);

  void open(Label label, const std::string& group);
  [[nodiscard]] bool isOpen() const { return label_.has_value(); }
  void cover(const QRect& label);

 protected:
  bool event(QEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;
  void focusOutEvent(QFocusEvent* event) override;

 private:
  void check();
  void arrange();
  void offerCompletions(bool evenForNothing);
  void complete(const QString& word);
  [[nodiscard]] QString wordBeforeCursor() const;
  // Unless it `must`, it stays open on a text that makes no edit.
  void enter(bool must);
  void shut();

  Session* session_;
  Notice* remark_;
  QCompleter* completer_;
  std::optional<Label> label_;
  std::string group_;
  QRect covered_;
};

}  // namespace pedigree::gui
