#include "app/window/dialogs/manual.h"

#include <QDialog>
#include <QDir>
#include <QListWidget>
#include <QSplitter>
#include <QTextBlock>
#include <QTextBrowser>
#include <QTextTable>

#include "app/window/widgets/controls.h"
#include "app/window/widgets/theme.h"

namespace pedigree::gui {
namespace {

class ManualPage : public QTextBrowser {
 public:
  ManualPage() {
    setAccessibleName("Manual page");
    setFrameShape(QFrame::NoFrame);
    setOpenExternalLinks(true);
    connect(this, &QTextBrowser::sourceChanged, this, [this] { spaceOut(); });
  }

  QVariant loadResource(int type, const QUrl& name) override {
    constexpr int widest = 720;
    if (type != QTextDocument::ImageResource) return QTextBrowser::loadResource(type, name);
    QImage image(":/docs/images/" + name.fileName());
    if (image.isNull()) image.load(":/docs/" + name.fileName());
    if (image.width() <= widest) return image;
    image = image.scaledToWidth(qRound(widest * devicePixelRatio()), Qt::SmoothTransformation);
    image.setDevicePixelRatio(devicePixelRatio());
    return image;
  }

 private:
  // Qt sets Markdown with no air in it.
  void spaceOut() {
    document()->setDocumentMargin(22);
    for (QTextBlock block = document()->begin(); block.isValid(); block = block.next()) {
      QTextBlockFormat format = block.blockFormat();
      if (format.headingLevel() == 0) continue;
      format.setTopMargin(18);
      format.setBottomMargin(8);
      QTextCursor(block).setBlockFormat(format);
    }
    for (QTextFrame* frame : document()->rootFrame()->childFrames()) {
      auto* table = qobject_cast<QTextTable*>(frame);
      if (table == nullptr) continue;
      QTextTableFormat format = table->format();
      format.setCellPadding(5);
      format.setBorderCollapse(true);
      format.setBorderBrush(colour(Ink::Rule));
      table->setFormat(format);
    }
  }
};

QString headingOf(const QString& page) {
  QFile file(":/docs/" + page);
  return file.open(QIODevice::ReadOnly) ? QString::fromUtf8(file.readLine()).remove('#').trimmed() : page;
}

// What a newcomer needs comes first, and the pages for developers last.
QStringList pagesInOrder() {
  const QStringList first{"tutorial.md", "window.md", "notation.md", "derivations.md", "proving.md", "refinement.md"};
  const QStringList last{"architecture.md", "development.md"};
  QStringList others = QDir(":/docs").entryList({"*.md"});
  others.removeIf([&](const QString& page) { return first.contains(page) || last.contains(page); });
  return first + others + last;
}

}  // namespace

void showManual(QWidget* parent, const QString& page) {
  auto* dialog = new QDialog(parent);
  dialog->setWindowTitle("Pedigree Manual");
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  auto* contents = new QListWidget;
  contents->setAccessibleName("Pages");
  contents->setFrameShape(QFrame::NoFrame);
  contents->setSpacing(3);
  contents->setWordWrap(true);
  auto* text = new ManualPage;
  const QStringList pages = pagesInOrder();
  for (const QString& name : pages) contents->addItem(headingOf(name));
  QObject::connect(contents, &QListWidget::currentRowChanged, text, [text, pages](int row) {
    const QUrl url("qrc:/docs/" + pages.value(row));
    if (row >= 0 && text->source().path() != url.path()) text->setSource(url);
  });
  QObject::connect(text, &QTextBrowser::sourceChanged, contents, [contents, pages](const QUrl& url) {
    contents->setCurrentRow(static_cast<int>(pages.indexOf(url.fileName())));
  });
  contents->setCurrentRow(static_cast<int>(pages.indexOf(page)));
  auto* splitter = new QSplitter;
  splitter->addWidget(contents);
  splitter->addWidget(text);
  splitter->setSizes({210, 800});
  columnIn(dialog)->addWidget(splitter);
  dialog->resize(1010, 700);
  dialog->show();
}

}  // namespace pedigree::gui
