#include "app/window/panes/welcome_pane.h"

#include "app/window/dialogs/manual.h"
#include "app/window/session/recent.h"
#include "app/window/widgets/controls.h"
#include "app/window/widgets/qt_text.h"
#include "core/text/bundled.h"

namespace pedigree::gui {
namespace {

// The first sentence of the comment that opens the file.
QString blurbOf(const std::string& lesson) {
  QString comment;
  for (const QString& line : toQt(std::string(bundledText("derivations/" + lesson).value_or(""))).split('\n')) {
    if (!line.startsWith('#')) break;
    comment += line.mid(1);
  }
  const qsizetype end = comment.indexOf(". ");
  return (end < 0 ? comment : comment.left(end + 1)).trimmed();
}

QString entryHtml(const QString& title, const QString& remark) {
  return "<p style=\"margin: 6px 0\">" + title + "<br>" + inked(remark.toHtmlEscaped(), Ink::Faint) + "</p>";
}

}  // namespace

WelcomePane::WelcomePane(Session& session) : Pane(session, "Welcome pane", Change::home), page_(new QTextBrowser) {
  page_->setAccessibleName("Welcome");
  page_->setFrameShape(QFrame::NoFrame);
  page_->setOpenLinks(false);
  page_->document()->setDocumentMargin(24);
  columnIn(this)->addWidget(page_);
  setFocusProxy(page_);
  connect(page_, &QTextBrowser::anchorClicked, this, [this](const QUrl& url) {
    const std::function<void()> act = acts_.at(url.path().toUInt());  // a copy, since it may refresh this page
    act();
  });
}

QString WelcomePane::link(const QString& text, std::function<void()> act) {
  acts_.push_back(std::move(act));
  return QString("<a href=\"act:%1\" style=\"text-decoration: none\"><b>").arg(acts_.size() - 1) +
         text.toHtmlEscaped() + "</b></a>";
}

void WelcomePane::refresh() {
  acts_.clear();
  const auto fileLink = [this](const std::string& path) {
    return link(toQt(titleOf(path)), [this, path] { session().fileWanted(path, ""); });
  };
  QString left = "<h3>Start</h3>";
  left += entryHtml(link("New workspace", [this] { newWanted(); }), "An empty canvas to draw on.");
  left += entryHtml(link("Open a file", [this] { openWanted(); }),
                    "A .pdg file, a workspace, or an SPDL or TAPS model. You can also drop one here.");
  left += entryHtml(link("Tutorial", [this] { showManual(window(), "tutorial.md"); }),
                    "Draw, attack and repair a protocol in ten minutes.");
  left += "<h3>Recent</h3>";
  for (const std::string& path : recentFiles()) left += "<p style=\"margin: 4px 0\">" + fileLink(path) + "</p>";
  QString right = "<h3>Library</h3>";
  for (const std::string& lesson : bundledDerivations())
    right += entryHtml(fileLink(std::string(lessonPrefix) + lesson), blurbOf(lesson));
  page_->setHtml(
      "<h1 style=\"margin-bottom: 2px\">Pedigree</h1>" +
      inked("Draw a security protocol, derive others from it, and get a proof or an attack.", Ink::Faint) +
      "<table width=\"100%\" style=\"margin-top: 18px\"><tr><td width=\"42%\" style=\"padding-right: 24px\">" + left +
      "</td><td>" + right + "</td></tr></table>");
}

}  // namespace pedigree::gui
