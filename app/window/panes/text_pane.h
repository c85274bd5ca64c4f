// The file as text, in step with the drawing both ways. Its edits go on the document's undo stack.
#pragma once

#include <QPlainTextEdit>

#include "app/window/widgets/controls.h"
#include "app/window/widgets/highlighter.h"
#include "app/window/widgets/pane.h"

namespace pedigree::gui {

class TextPane : public Pane {
 public:
  explicit TextPane(Session& session);

  void goTo(Place place);

 protected:
  void refresh() override;
  void changeEvent(QEvent* event) override;
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  void takeText();
  void giveText();
  void followCursor();
  void markLines();
  [[nodiscard]] QTextCursor cursorAt(Place place) const;

  QPlainTextEdit* editor_;
  Highlighter* highlighter_;
  Notice* notice_;
  std::string text_;  // what the editor holds
  std::string scrolledTo_;
  bool isTaking_ = false;
  bool hasCursorMoved_ = false;
};

}  // namespace pedigree::gui
