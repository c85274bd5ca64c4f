#include "app/window/widgets/rich_list.h"

#include <QAbstractTextDocumentLayout>
#include <QKeyEvent>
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

class RichRowDelegate : public QStyledItemDelegate {
 public:
  explicit RichRowDelegate(QListWidget* list) : QStyledItemDelegate(list), list_(list) {}

  void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
    const QRect& box = option.rect;
    painter->save();
    if (option.state.testFlag(QStyle::State_Selected)) painter->fillRect(box, colour(Ink::AccentWash));
    if (option.state.testFlag(QStyle::State_HasFocus))
      painter->fillRect(box.x(), box.y(), 2, box.height(), colour(Ink::Accent));
    painter->fillRect(box.x(), box.bottom(), box.width(), 1, colour(Ink::Panel));
    qvariant_cast<QIcon>(index.data(Qt::DecorationRole)).paint(painter, signBox(box));
    if (const QVariant check = index.data(Qt::CheckStateRole); check.isValid()) {
      QStyleOptionButton button;
      button.initFrom(list_);
      button.rect = signBox(box);
      button.state = QStyle::State_Enabled | (check.toInt() == Qt::Checked ? QStyle::State_On : QStyle::State_Off);
      list_->style()->drawPrimitive(QStyle::PE_IndicatorCheckBox, &button, painter, list_);
    }
    QTextDocument text;
    layOut(text, index);
    painter->translate(box.x() + indentOf(index), box.y() + padding);
    QAbstractTextDocumentLayout::PaintContext context;
    context.palette = option.palette;
    text.documentLayout()->draw(painter, context);
    painter->restore();
  }

  [[nodiscard]] QSize sizeHint(const QStyleOptionViewItem& /*option*/, const QModelIndex& index) const override {
    // The list asks again for every row whenever one changes, and setting rich text is slow.
    constexpr qsizetype mostKept = 4000;
    if (heights_.size() > mostKept) heights_.clear();
    int& height = heights_[{list_->width() - indentOf(index), index.data(Qt::UserRole).toString()}];
    if (height == 0) {
      QTextDocument text;
      layOut(text, index);
      height = static_cast<int>(std::ceil(text.size().height())) + 2 * padding;
    }
    return {1, height};
  }

  bool editorEvent(QEvent* event, QAbstractItemModel* model, const QStyleOptionViewItem& option,
                   const QModelIndex& index) override {
    const QVariant check = index.data(Qt::CheckStateRole);
    const bool isClick = event->type() == QEvent::MouseButtonRelease &&
                         signBox(option.rect).adjusted(-6, -6, 6, 6).contains(static_cast<QMouseEvent*>(event)->pos());
    const bool isSpace = event->type() == QEvent::KeyPress && static_cast<QKeyEvent*>(event)->key() == Qt::Key_Space;
    if (!check.isValid() || (!isClick && !isSpace)) return false;
    return model->setData(index, check.toInt() == Qt::Checked ? Qt::Unchecked : Qt::Checked, Qt::CheckStateRole);
  }

 private:
  static constexpr int padding = 5;

  static QRect signBox(const QRect& row) { return {row.x() + 8, row.y() + padding, 16, 16}; }

  static int indentOf(const QModelIndex& index) {
    const bool hasIcon = !qvariant_cast<QIcon>(index.data(Qt::DecorationRole)).isNull();
    return hasIcon || index.data(Qt::CheckStateRole).isValid() ? 31 : 9;
  }

  // Room is always left for the scroll bar, so that its coming and going moves no line break.
  void layOut(QTextDocument& text, const QModelIndex& index) const {
    text.setDocumentMargin(0);
    text.setDefaultFont(list_->font());
    text.setHtml(index.data(Qt::UserRole).toString());
    text.setTextWidth(list_->width() - list_->verticalScrollBar()->sizeHint().width() - indentOf(index) - padding);
  }

  QListWidget* list_;
  mutable QHash<std::pair<int, QString>, int> heights_;  // by width and text
};

}  // namespace

RichList::RichList(const QString& name) {
  setAccessibleName(name);
  setFrameShape(QFrame::NoFrame);
  setItemDelegate(new RichRowDelegate(this));
  setResizeMode(QListView::Adjust);
  setWordWrap(true);
  setVerticalScrollMode(ScrollPerPixel);
  setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  connect(this, &QListWidget::currentRowChanged, this, [this](int index) {
    if (!isFilling_ && index >= 0) chosen(static_cast<std::size_t>(index));
  });
  connect(this, &QListWidget::itemActivated, this,
          [this](QListWidgetItem* item) { entered(static_cast<std::size_t>(row(item))); });
  connect(this, &QListWidget::itemChanged, this, [this](QListWidgetItem* item) {
    if (!isFilling_) toggled(static_cast<std::size_t>(row(item)), item->checkState() == Qt::Checked);
  });
}

// Items are used again, so that the list keeps its place and a click survives the refresh that it causes.
void RichList::setRows(const std::vector<Row>& rows, std::optional<std::size_t> current, const QString& placeholder) {
  isFilling_ = true;
  placeholder_ = placeholder;
  setAccessibleDescription(rows.empty() ? placeholder : QString());
  while (count() > std::ssize(rows)) delete takeItem(count() - 1);
  while (count() < std::ssize(rows)) addItem(QString());
  for (int i = 0; i < count(); ++i) {
    const Row& content = rows[static_cast<std::size_t>(i)];
    item(i)->setIcon(content.icon);
    item(i)->setFlags(item(i)->flags().setFlag(Qt::ItemIsEnabled, !content.isHeading));
    const Qt::CheckState check = content.isChecked == true ? Qt::Checked : Qt::Unchecked;
    item(i)->setData(Qt::CheckStateRole, content.isChecked ? QVariant(check) : QVariant());
    if (item(i)->data(Qt::UserRole) == content.html) continue;
    item(i)->setData(Qt::UserRole, content.html);
    item(i)->setText(plainTextOf(content.html));
  }
  setCurrentRow(current && *current < rows.size() ? static_cast<int>(*current) : -1);
  scheduleDelayedItemsLayout();
  viewport()->update();
  isFilling_ = false;
}

std::optional<std::size_t> RichList::current() const {
  return currentRow() < 0 ? std::nullopt : std::optional(static_cast<std::size_t>(currentRow()));
}

void RichList::keyPressEvent(QKeyEvent* event) {
  if (const std::optional<std::size_t> index = current(); index && event->matches(QKeySequence::Delete)) {
    erased(*index);
  } else {
    QListWidget::keyPressEvent(event);
  }
}

void RichList::paintEvent(QPaintEvent* event) {
  QListWidget::paintEvent(event);
  if (count() == 0) paintPlaceholder(*viewport(), placeholder_);
}

}  // namespace pedigree::gui
