#include "app/window/widgets/rich_table.h"

#include <QAbstractTextDocumentLayout>
#include <QHeaderView>
#include <QPainter>
#include <QScrollBar>
#include <QStyledItemDelegate>
#include <QTextDocument>
#include <cmath>

#include "app/window/widgets/controls.h"
#include "app/window/widgets/qt_text.h"
#include "app/window/widgets/theme.h"

namespace pedigree::gui {
namespace {

constexpr QSize cellPadding(7, 2);

// Without a width, on one line.
void layOutCell(QTextDocument& text, const QFont& font, const QString& html, std::optional<int> width) {
  text.setDocumentMargin(0);
  text.setDefaultFont(font);
  text.setHtml(html);
  if (width) text.setTextWidth(*width - 2 * cellPadding.width());
}

QSize sizeOfCell(const QFont& font, const QString& html, std::optional<int> width) {
  QTextDocument text;
  layOutCell(text, font, html, width);
  return QSize(qCeil(text.size().width()) + 1, qCeil(text.size().height())) + 2 * cellPadding;
}

class RichCellDelegate : public QStyledItemDelegate {
 public:
  explicit RichCellDelegate(QTableWidget* table) : QStyledItemDelegate(table), table_(table) {}

  void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
    const QRect& box = option.rect;
    painter->save();
    const bool isChosen = option.state.testFlag(QStyle::State_Selected);
    painter->fillRect(box, colour(isChosen ? Ink::AccentWash : Ink::Paper));
    if (isChosen && index.column() == 0 && table_->hasFocus())
      painter->fillRect(box.x(), box.y(), 2, box.height(), colour(Ink::Accent));
    painter->fillRect(box.x(), box.bottom(), box.width(), 1, colour(Ink::Panel));
    painter->fillRect(box.right(), box.y(), 1, box.height(), colour(Ink::Panel));
    QTextDocument text;
    layOutCell(text, table_->font(), index.data(Qt::UserRole).toString(), box.width());
    painter->translate(box.x() + cellPadding.width(), box.y() + cellPadding.height());
    QAbstractTextDocumentLayout::PaintContext context;
    context.palette = option.palette;
    text.documentLayout()->draw(painter, context);
    painter->restore();
  }

  [[nodiscard]] QSize sizeHint(const QStyleOptionViewItem& /*option*/, const QModelIndex& index) const override {
    return sizeOfCell(table_->font(), index.data(Qt::UserRole).toString(), table_->columnWidth(index.column()));
  }

 private:
  QTableWidget* table_;
};

}  // namespace

RichTable::RichTable(const QString& name, int mainColumn) : mainColumn_(mainColumn) {
  setAccessibleName(name);
  setFrameShape(QFrame::NoFrame);
  setItemDelegate(new RichCellDelegate(this));
  setShowGrid(false);
  setEditTriggers(NoEditTriggers);
  setSelectionBehavior(SelectRows);
  setSelectionMode(SingleSelection);
  setTabKeyNavigation(false);
  setVerticalScrollMode(ScrollPerPixel);
  setHorizontalScrollMode(ScrollPerPixel);
  verticalHeader()->hide();
  horizontalHeader()->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);
  horizontalHeader()->setSectionResizeMode(QHeaderView::Fixed);
  horizontalHeader()->setSectionsClickable(false);
  horizontalHeader()->setHighlightSections(false);
  horizontalHeader()->setStretchLastSection(true);
  connect(this, &QTableWidget::itemSelectionChanged, this, [this] {
    if (!isFilling_ && !selectedItems().isEmpty()) chosen(static_cast<std::size_t>(selectedItems().front()->row()));
  });
}

void RichTable::fill(int row, const QStringList& cells) {
  for (int column = 0; column < cells.size(); ++column) {
    if (item(row, column) == nullptr) setItem(row, column, new QTableWidgetItem);
    item(row, column)->setData(Qt::UserRole, cells[column]);
    item(row, column)->setText(plainTextOf(cells[column]));
  }
}

void RichTable::setCells(const QStringList& headings, const std::vector<QStringList>& rows) {
  setCurrent(std::nullopt);
  setColumnCount(static_cast<int>(headings.size()));
  setRowCount(static_cast<int>(rows.size()));
  setHorizontalHeaderLabels(headings);
  for (int row = 0; row < rowCount(); ++row) fill(row, rows[static_cast<std::size_t>(row)]);
  wanted_.clear();
  for (int column = 0; column < columnCount(); ++column) {
    int& width = wanted_.emplace_back(horizontalHeader()->sectionSizeHint(column));
    for (const QStringList& cells : rows) width = std::max(width, sizeOfCell(font(), cells[column], {}).width());
  }
  shareWidth();
}

void RichTable::changeRow(std::size_t row, const QStringList& cells) {
  fill(static_cast<int>(row), cells);
  resizeRowToContents(static_cast<int>(row));
}

void RichTable::setPlaceholder(const QString& words) {
  setAccessibleDescription(words);
  horizontalHeader()->setVisible(words.isEmpty());
  viewport()->update();
}

void RichTable::setCurrent(std::optional<std::size_t> row) {
  isFilling_ = true;
  if (row) {
    setCurrentCell(static_cast<int>(*row), std::max(0, currentColumn()));
    scrollTo(currentIndex());
  } else {
    selectionModel()->clear();
  }
  isFilling_ = false;
}

// The widest columns give way first, down to what a short term needs; beyond that the table scrolls. Room is always
// left for the scroll bar, so that its coming and going moves no line break.
void RichTable::shareWidth() {
  constexpr int narrowest = 96;
  const int room = width() - verticalScrollBar()->sizeHint().width();
  const auto widthWithin = [this](int column, int limit) {
    return std::min(wanted_[static_cast<std::size_t>(column)], column == mainColumn_ ? 2 * limit : limit);
  };
  const auto totalWithin = [&](int limit) {
    int total = 0;
    for (int column = 0; column < std::ssize(wanted_); ++column) total += widthWithin(column, limit);
    return total;
  };
  int limit = room;
  while (limit > narrowest && totalWithin(limit) > room) --limit;
  const int spare = std::max(0, room - totalWithin(limit)) / std::max(1, columnCount() - 1);
  for (int column = 0; column < std::ssize(wanted_); ++column)
    setColumnWidth(column, widthWithin(column, limit) + (column > 0 ? spare : 0));
  resizeRowsToContents();
}

void RichTable::paintEvent(QPaintEvent* event) {
  QTableWidget::paintEvent(event);
  if (rowCount() == 0) paintPlaceholder(*viewport(), accessibleDescription());
}

void RichTable::resizeEvent(QResizeEvent* event) {
  QTableWidget::resizeEvent(event);
  if (event->size().width() != event->oldSize().width()) shareWidth();
}

}  // namespace pedigree::gui
