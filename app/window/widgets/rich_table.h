// A table whose cells are rich text. The columns share its width, their text wraps, and a row is chosen as a whole.
#pragma once

#include <QTableWidget>
#include <optional>
#include <vector>

#include "app/window/session/signal.h"

namespace pedigree::gui {

class RichTable : public QTableWidget {
 public:
  Signal<std::size_t> chosen;  // by the user

  // When room is short, `mainColumn` gets twice as much as any other.
  RichTable(const QString& name, int mainColumn);

  // The headings are plain text. These cells settle the widths of the columns.
  void setCells(const QStringList& headings, const std::vector<QStringList>& rows);
  // Leaves the columns as they are.
  void changeRow(std::size_t row, const QStringList& cells);
  // Plain text, to stand in the place of the rows while there are none.
  void setPlaceholder(const QString& words);
  void setCurrent(std::optional<std::size_t> row);

  [[nodiscard]] QSize minimumSizeHint() const override { return {120, 40}; }

 protected:
  void paintEvent(QPaintEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;

 private:
  void fill(int row, const QStringList& cells);
  void shareWidth();

  int mainColumn_;
  std::vector<int> wanted_;  // the width at which no cell of the column would wrap
  bool isFilling_ = false;
};

}  // namespace pedigree::gui
