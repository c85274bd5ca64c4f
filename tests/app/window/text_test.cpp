#include <QPlainTextEdit>
#include <QTextBlock>

#include "tests/app/window/user.h"

namespace pedigree::gui {
namespace {

class TextView : public User {
 protected:
  static QPlainTextEdit& editor() { return find<QPlainTextEdit>("Text"); }

  static void goToEndOfLine(int line) {
    press("Alt+8");
    press("Ctrl+Home");
    for (int i = 1; i < line; ++i) press("Down");
    press("End");
  }
};

TEST_F(TextView, TypingRedrawsAndDrawingRewritesOnOneUndoStack) {
  startOn(needhamSchroeder);
  goToEndOfLine(3);
  type(", A");
  EXPECT_THAT(statements(), Contains("A -> B: {A, Na}pk(B), A"));
  relabel(4, "h(Nb)");
  EXPECT_THAT(editor().toPlainText().toStdString(), AllOf(HasSubstr("pk(B), A\n"), HasSubstr("A -> B: h(Nb)")));
  press("Alt+8");
  press("Ctrl+Z");
  EXPECT_THAT(statements(), AllOf(Contains("A -> B: {A, Na}pk(B), A"), Contains("A -> B: {Nb}pk(B)")));
  press("Ctrl+Z");
  EXPECT_EQ(editor().toPlainText().toStdString(), needhamSchroeder);
}

TEST_F(TextView, TheCursorSelectsInTheDrawingAndChoosesTheProtocol) {
  startOn(std::string(needhamSchroeder) + "protocol Back[A, B] = NS[B, A]\n");
  goToEndOfLine(5);
  EXPECT_THAT(session().selection().statements, ElementsAre(3));
  goToEndOfLine(10);
  EXPECT_EQ(document().shownName(), "Back");
}

TEST_F(TextView, UnreadableTextIsKeptOverARestartAndHoldsBackOtherEdits) {
  startOn(needhamSchroeder);
  goToEndOfLine(3);
  type(" oops(");
  EXPECT_THAT(noticeText("Problem in the text"), StartsWith("Line 3"));
  click(&canvas(), onLabel(0));
  press("Del");
  EXPECT_THAT(noticeText("Complaint"), HasSubstr("cannot be read"));
  press("F5");
  EXPECT_FALSE(session().verdicts().isProving());
  start(pathOf("input.pdg"));
  EXPECT_THAT(editor().toPlainText().toStdString(), AllOf(HasSubstr("pk(B) oops(\n"), HasSubstr("A: new Na")));
}

TEST_F(TextView, KeywordsAndCommentsAreHighlighted) {
  startOn("protocol P[A, B] {  # new\n}\n");
  const QList<QTextLayout::FormatRange> ranges = editor().document()->firstBlock().layout()->formats();
  ASSERT_EQ(ranges.size(), 2);
  EXPECT_EQ(std::pair(ranges[0].start, ranges[0].length), std::pair(0, 8));
  EXPECT_EQ(std::pair(ranges[1].start, ranges[1].length), std::pair(20, 5));
  EXPECT_NE(ranges[0].format.foreground(), ranges[1].format.foreground());
}

TEST_F(TextView, ACommentOfSeveralLinesHasNoKeywords) {
  startOn("/* the\nkey of a role */ protocol p(I) { role I { } }", "comment.spdl");
  const QList<QTextLayout::FormatRange> ranges = editor().document()->lastBlock().layout()->formats();
  ASSERT_EQ(ranges.size(), 3);
  EXPECT_EQ(std::pair(ranges[0].start, ranges[0].length), std::pair(0, 16));
  EXPECT_NE(ranges[0].format.foreground(), ranges[1].format.foreground());
}

TEST_F(TextView, ReturnIndentsAndAClosingBraceTakesTheIndentBack) {
  startOn("");
  press("Alt+8");
  enter("protocol P[A, B] {");
  enter("A -> B: {A}pk(B)");
  type("}");
  EXPECT_EQ(document().text(), "protocol P[A, B] {\n  A -> B: {A}pk(B)\n}");
}

TEST_F(TextView, AProblemLeadsToItsPlace) {
  startOn("protocol P[A, B] {\n  A: new Na\n  A -> B: Nz\n}\n");
  press("Alt+9");
  clickRow("Problems", "did you mean 'Na'");
  press("Return");
  EXPECT_EQ(editor().textCursor().blockNumber(), 2);
  EXPECT_EQ(editor().textCursor().positionInBlock(), 10);
}

}  // namespace
}  // namespace pedigree::gui
