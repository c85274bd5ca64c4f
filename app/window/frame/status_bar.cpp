#include "app/window/frame/status_bar.h"

#include <QProgressBar>
#include <memory>

#include "app/window/widgets/controls.h"
#include "app/window/widgets/qt_text.h"

namespace pedigree::gui {

StatusBar::StatusBar(Session& session) {
  setAccessibleName("Status");
  auto* matching = new QLabel("Untyped matching");
  auto* progress = new QProgressBar;
  progress->setAccessibleName("Progress");
  progress->setFormat("%v of %m goals");
  progress->setFixedSize(220, 18);
  QToolButton* cancel = buttonFor("Cancel", "cancel", [&session] { session.verdicts().cancel(); });
  // The bar keeps its height, so nothing jumps when proving starts.
  setMinimumHeight(cancel->sizeHint().height() + 6);
  for (QWidget* widget : std::initializer_list<QWidget*>{matching, progress, cancel}) addPermanentWidget(widget);
  const auto follow = [=, &verdicts = session.verdicts()] {
    matching->setVisible(verdicts.options().untyped);
    progress->setVisible(verdicts.isProving());
    cancel->setVisible(verdicts.isProving());
    progress->setRange(0, static_cast<int>(verdicts.progress().total));
    progress->setValue(static_cast<int>(verdicts.progress().done));
  };
  const auto tell = [this](const std::string& news) { showMessage(toQt(news), 15000); };
  session.verdicts().changed.connect(this, follow);
  // Totals are of the text that was proved, so they go with it.
  const auto totals = std::make_shared<QString>();
  session.verdicts().finished.connect(this, [tell, totals](const std::string& news) {
    *totals = toQt(news);
    tell(news);
  });
  session.document().changed.connect(this, [this, totals](const Change& change) {
    if (change.touches(Change::text) && currentMessage() == *totals) clearMessage();
  });
  session.said.connect(this, tell);
  follow();
}

}  // namespace pedigree::gui
