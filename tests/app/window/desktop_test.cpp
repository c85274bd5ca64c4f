#include <QClipboard>
#include <QDropEvent>
#include <QMimeData>
#include <QScreen>
#include <QTextBrowser>
#include <QWindow>

#include "app/window/widgets/theme.h"
#include "tests/app/window/user.h"

namespace pedigree::gui {
namespace {

class Desktop : public User {
 protected:
  void dropOnWindow(const std::string& path) const {
    QMimeData data;
    data.setUrls({QUrl::fromLocalFile(QString::fromStdString(path))});
    QDragEnterEvent arrival({600, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QDropEvent drop({600, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QApplication::sendEvent(window().windowHandle(), &arrival);
    QApplication::sendEvent(window().windowHandle(), &drop);
    settle();
  }
};

TEST_F(Desktop, ATextFileIsSavedBackWithItsComments) {
  const std::string text = "# Why.\nprotocol P[A, B] {\n  A -> B: A  # who\n}\n";
  startOn(text);
  drawMessage(1, 0, "B");
  EXPECT_TRUE(window().isWindowModified());
  EXPECT_EQ(contentOf("input.pdg"), text);
  press("Ctrl+S");
  EXPECT_EQ(contentOf("input.pdg"), "# Why.\nprotocol P[A, B] {\n  A -> B: A  # who\n  B -> A: B\n}\n");
  EXPECT_FALSE(window().isWindowModified());
}

TEST_F(Desktop, EditsThatWereNeverSavedAreThereOnReopeningAndCanBeReverted) {
  startOn(needhamSchroeder);
  relabel(4, "h(Nb)");
  start(pathOf("input.pdg"));
  EXPECT_THAT(statements(), Contains("A -> B: h(Nb)"));
  choose({"File", "Revert to Saved"});
  EXPECT_EQ(document().text(), needhamSchroeder);
}

TEST_F(Desktop, AFileThatAnotherProgramChangedIsNotOverwrittenAndNoEditIsLost) {
  startOn(needhamSchroeder);
  relabel(4, "h(Nb)");
  const std::string theirs = "protocol Theirs[A, B] {\n  A -> B: A\n}\n";
  writeFile("input.pdg", theirs);
  press("Ctrl+S");
  EXPECT_EQ(contentOf("input.pdg"), theirs);
  start(pathOf("input.pdg"));
  EXPECT_EQ(document().text(), theirs);
  const std::string remark = noticeText("Complaint");
  start(remark.substr(remark.find('/')));
  EXPECT_THAT(statements(), Contains("A -> B: h(Nb)"));
}

TEST_F(Desktop, SaveAsAWorkspaceKeepsTheVerdicts) {
  startOn(needhamSchroeder);
  proveShown();
  press("Ctrl+Shift+S");
  chooseFile("mine.pedigree");
  start(pathOf("mine.pedigree"));
  EXPECT_THAT(rowsOf("Goals"), ElementsAre(HasSubstr("\nattack")));
}

TEST_F(Desktop, AFileThatIsNoWorkspaceIsRefusedAndLeftAlone) {
  startOn(needhamSchroeder);
  writeFile("letter.pedigree", "Dear Bob, this is long enough to be taken for the start of a database.");
  press("Ctrl+O");
  chooseFile("letter.pedigree");
  EXPECT_THAT(noticeText("Complaint"), StartsWith("letter.pedigree: "));
  EXPECT_EQ(document().shownName(), "NS");
  EXPECT_THAT(contentOf("letter.pedigree"), StartsWith("Dear Bob"));
}

TEST_F(Desktop, AFileWithASyntaxErrorOpensWithAllOfItsText) {
  const std::string text = "protocol P[A, B] {\n  A -> B {A\n  B -> A: B\n}\n";
  startOn(text);
  EXPECT_THAT(rowsOf("Problems"), Contains(HasSubstr("line 2")));
  press("Ctrl+S");
  EXPECT_EQ(contentOf("input.pdg"), text);
}

TEST_F(Desktop, ADroppedFileIsOpened) {
  start();
  dropOnWindow(writeFile("dropped.pdg", needhamSchroeder));
  EXPECT_EQ(document().shownName(), "NS");
}

TEST_F(Desktop, TheWelcomePageListsTheLibraryAndOpensRecentFiles) {
  startOn(needhamSchroeder, "earlier.pdg");
  press("Ctrl+N");
  press("Ctrl+Shift+W");
  const auto& page = find<QTextBrowser>("Welcome");
  EXPECT_THAT(page.toPlainText().toStdString(), HasSubstr("challenge-response.pdg"));
  for (int i = 0; i < 20 && page.textCursor().selectedText() != "earlier.pdg"; ++i) press("Tab");
  press("Return");
  EXPECT_EQ(document().shownName(), "NS");
  EXPECT_TRUE(canvas().isVisible());
}

TEST_F(Desktop, PanesAndTheThemeAreRemembered) {
  start();
  const auto textDock = [&] { return window().findChild<QDockWidget*>("Text"); };
  textDock()->close();
  choose({"View", "Dark"});
  EXPECT_LT(canvas().grab().toImage().pixelColor(2, 2).lightness(), 60);
  quit();
  applyTheme(Theme::Light);
  start();
  EXPECT_TRUE(textDock()->isHidden());
  EXPECT_EQ(currentTheme(), Theme::Dark);
  choose({"View", "Panes", "Reset the Panes"});
  EXPECT_FALSE(textDock()->isHidden());
}

TEST_F(Desktop, TheDerivationOrTheMiddleTakesTheWholeWindowAndGivesItBack) {
  start();
  const int treeWidth = tree().width();
  const int canvasWidth = canvas().width();
  press("F11");
  EXPECT_GT(tree().width(), window().width() * 9 / 10);
  press("Shift+F11");
  EXPECT_GT(canvas().width(), canvasWidth + treeWidth / 2);
  press("Shift+F11");
  EXPECT_EQ(std::pair(tree().width(), canvas().width()), std::pair(treeWidth, canvasWidth));
}

TEST_F(Desktop, EveryPaneIsReachedByAShortcut) {
  start();
  for (std::size_t i = 0; i < window().docks().size(); ++i) {
    press(("Alt+" + std::to_string((i + 1) % 10)).c_str());
    EXPECT_TRUE(window().docks()[i]->isAncestorOf(QApplication::focusWidget())) << i;
  }
}

TEST_F(Desktop, EveryWidgetThatTakesTheFocusHasAnAccessibleName) {
  start();
  std::size_t checked = 0;
  for (const QWidget* one : window().findChildren<QWidget*>()) {
    const bool isPartOfAnother =
        one->focusProxy() != nullptr || one->window() != &window() || one->objectName().startsWith("qt_");
    if ((one->focusPolicy() & Qt::TabFocus) == 0 || isPartOfAnother || one->inherits("QTabBar") ||
        one->parent()->inherits("QTabBar"))
      continue;
    EXPECT_FALSE(one->accessibleName().isEmpty()) << one->metaObject()->className();
    ++checked;
  }
  EXPECT_GT(checked, 20);
}

TEST_F(Desktop, HelpOpensTheManual) {
  start();
  press("F1");
  EXPECT_THAT(find<QTextBrowser>("Manual page").toPlainText().toStdString(), StartsWith("The window"));
  for (const char* picture : {"images/requirements.png", "key-transport.svg"}) {
    const QVariant image = find<QTextBrowser>("Manual page").loadResource(QTextDocument::ImageResource, QUrl(picture));
    EXPECT_FALSE(image.value<QImage>().isNull()) << picture;
  }
}

TEST_F(Desktop, EachFormatOfARunAndOfTheGraphIsWritten) {
  start();
  const std::vector<std::array<const char*, 3>> exports{{"Run", "run.svg", "<svg "},
                                                        {"Run", "run.png", "\x89PNG"},
                                                        {"Run", "run.pdf", "%PDF"},
                                                        {"Run", "run.tex", "% The desired run"},
                                                        {"Run", "run.mmd", "sequenceDiagram"},
                                                        {"Derivation Graph", "graph.png", "\x89PNG"},
                                                        {"Derivation Graph", "graph.pdf", "%PDF"},
                                                        {"Derivation Graph", "graph.dot", "digraph"},
                                                        {"Model", "model.sexp", "(protocol"},
                                                        {"Obligation", "goal.smt2", "; CR.a"},
                                                        {"Obligation", "goal.tptp", "% CR.a"},
                                                        {"Report", "report.html", "<!DOCTYPE html>"}};
  for (const auto& [subject, file, opening] : exports) {
    choose({"File", "Export", subject});
    chooseFile(file);
    EXPECT_THAT(contentOf(file), StartsWith(opening)) << file;
  }
}

TEST_F(Desktop, AnExportInAnUnknownFormatWritesNothing) {
  start();
  choose({"File", "Export", "Run"});
  chooseFile("run.docx");
  EXPECT_THAT(noticeText("Complaint"), HasSubstr("svg, png, pdf, tex and mmd"));
  EXPECT_FALSE(std::filesystem::exists(pathOf("run.docx")));
}

TEST_F(Desktop, APictureGoesToTheClipboardAsPixelsAndAsSvg) {
  start();
  choose({"Edit", "Copy as Picture", "Derivation Graph"});
  EXPECT_GT(QApplication::clipboard()->image().height(), 1000);
  EXPECT_THAT(QApplication::clipboard()->mimeData()->data("image/svg+xml").toStdString(), HasSubstr(">CRHH<"));
}

TEST_F(Desktop, MarkupInAUsersTextIsShownAsText) {
  startOn(
      "protocol P[A, B] {\n  A -> B: \"<b>x</b>&amp;\"\n  goal g: A agrees with B on \"<b>x</b>&amp;\"\n  B -> A: "
      "B\n}\n");
  EXPECT_THAT(rowsOf("Goals"), ElementsAre(HasSubstr("\"<b>x</b>&amp;\"")));
}

TEST_F(Desktop, TheGraphGetsItsShareOfAWiderWindow) {
  startOn(needhamSchroeder);
  const int before = tree().width();
  window().resize(1920, 1080);
  settle();
  EXPECT_GT(tree().width(), before + 100);
}

TEST_F(Desktop, TheWindowStartsNoLargerThanTheScreen) {
  startOn(needhamSchroeder);
  const QSize room = window().screen()->availableSize();
  window().hide();
  window().resize(room + QSize(0, 100));
  window().showOnScreen();
  settle();
  EXPECT_LE(window().height(), room.height());
}

}  // namespace
}  // namespace pedigree::gui
