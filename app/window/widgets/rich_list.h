// A list whose rows are rich text that wraps to the list's width: goals, facts, the steps of a proof.
#pragma once

#include <QListWidget>
#include <optional>
#include <vector>

#include "app/window/session/signal.h"

namespace pedigree::gui {

class RichList : public QListWidget {
 public:
  struct Row {
    QString html;
    QIcon icon;
    std::optional<bool> isChecked;
    bool isHeading = false;  // cannot be chosen
  };

  // None of these is raised by `setRows`.
  Signal<std::size_t> chosen;
  Signal<std::size_t> entered;  // by a double click or the Enter key
  Signal<std::size_t> erased;   // by the Delete key
  Signal<std::size_t, bool> toggled;

  explicit RichList(const QString& name);

  // `placeholder` is plain text, shown while there are no rows.
  void setRows(const std::vector<Row>& rows, std::optional<std::size_t> current, const QString& placeholder = {});
  [[nodiscard]] std::optional<std::size_t> current() const;

  [[nodiscard]] QSize sizeHint() const override { return {320, 150}; }
  [[nodiscard]] QSize minimumSizeHint() const override { return {120, 40}; }

 protected:
  void paintEvent(QPaintEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;

 private:
  QString placeholder_;
  bool isFilling_ = false;
};

}  // namespace pedigree::gui
