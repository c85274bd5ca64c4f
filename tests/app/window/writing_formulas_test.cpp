#include <QListWidget>
#include <QTableWidget>

#include "tests/app/window/user.h"

namespace pedigree::gui {
namespace {

constexpr const char* whoKnowsTheNonces = R"(protocol NS[A, B] {
  distinct A, B
  A: new Na
  A -> B: {Na, A}pk(B)
  B: new Nb
  B -> A: {Nb, Na}pk(A)
  A -> B: {Nb}pk(B)

  goal a_nonce: forall i, j: stage.
    A sends {Na, A}pk(B) at i and A says new Na at i and A sees {Nb, Na}pk(A) at j and i <= j implies
    henceforth (Na is secret among A, B) at j
  goal b_nonce: forall i, j: stage.
    B sends {Nb, Na}pk(A) at i and B says new Nb at i and B sees {Nb}pk(B) at j and i <= j implies
    henceforth (Nb is secret among A, B) at j
}
)";

class Formulas : public User {
 protected:
  static QTableWidget& table() { return find<QTableWidget>("Stages"); }

  static std::vector<std::string> stage(int number) {
    std::vector<std::string> cells;
    for (int column = 0; column < table().columnCount(); ++column)
      cells.push_back(table().item(number, column)->text().simplified().toStdString());
    return cells;
  }

  static void clickStage(int number) {
    table().scrollToItem(table().item(number, 0));
    click(&table(), table().visualItemRect(table().item(number, 0)).topLeft() + QPoint(10, 10));
  }

  static void editGoalRow(const std::string& words) {
    clickRow("Goals", words);
    auto& goals = find<QListWidget>("Goals");
    rightClick(&goals, goals.visualItemRect(goals.currentItem()).topLeft() + QPoint(100, 12));
  }
};

TEST_F(Formulas, TheStagesOfTheDesiredRunSayWhatEachGains) {
  startOn(whoKnowsTheNonces);
  press("Alt+0");
  ASSERT_EQ(table().rowCount(), 7);
  EXPECT_THAT(stage(0), ElementsAre("0", "at the start", "sk(A)", "sk(B)", ""));
  EXPECT_THAT(stage(1), ElementsAre("1", "A sends {Na, A}pk(B)", "Na", "", "the message"));
  EXPECT_THAT(stage(2), ElementsAre("2", "B receives {Na, A}pk(B)", "", "Na, the message", ""));
}

TEST_F(Formulas, AChosenStageMarksItsEndOfTheArrowAndListsAllThatIsPossessed) {
  startOn(whoKnowsTheNonces);
  press("Alt+0");
  clickStage(3);
  EXPECT_THAT(session().spotlight().marks, ElementsAre(ProofStep::Mark{"B", "2"}));
  EXPECT_THAT(stage(3)[3], StartsWith("Nb already has sk(B), Na"));
  press("Down");
  EXPECT_THAT(session().spotlight().marks, ElementsAre(ProofStep::Mark{"A", "2"}));
  EXPECT_EQ(stage(3)[3], "Nb");
}

TEST_F(Formulas, TheTableFollowsEditsAndKeepsMarkupAsText) {
  startOn(needhamSchroeder);
  press("Alt+0");
  relabel(4, "\"<b>x</b>\", {Nb}pk(B)");
  EXPECT_THAT(stage(5)[1], HasSubstr("<b>x</b>"));
  relabel(4, "Unknown");
  EXPECT_THAT(table().accessibleDescription().toStdString(), HasSubstr("once the drawing has no errors"));
}

TEST_F(Formulas, AnAttackNamesItsStagesAsTheTableNumbersThem) {
  startOn(whoKnowsTheNonces);
  proveShown();
  clickRow("Goals", "b_nonce");
  int dated = 0;
  while (dated < table().rowCount() && !stage(dated)[0].ends_with("= i")) ++dated;
  ASSERT_LT(dated, table().rowCount());
  EXPECT_THAT(stage(dated)[1], HasSubstr(" sends {Nb#"));
  EXPECT_THAT(rowsOf("Evidence").back(), HasSubstr("i = " + std::to_string(dated)));

  clickStage(dated);
  const Spotlight& spotlight = session().spotlight();
  ASSERT_TRUE(spotlight.story);
  EXPECT_THAT(spotlight.story->events.at(spotlight.event).sentence, HasSubstr("sends {Nb#"));
  EXPECT_FALSE(spotlight.story->events.back().to);
  clickRow("Evidence", "(Stage 1.)");
  EXPECT_EQ(table().currentRow(), 1);

  press("Ctrl+D");
  EXPECT_EQ(stage(1)[1], "A sends {Na, A}pk(B)");
}

TEST_F(Formulas, AnAttackOnAnOrdinaryGoalHasStagesToo) {
  startOn(needhamSchroeder);
  proveShown();
  clickRow("Goals", "kept");
  press("Alt+0");
  clickStage(table().rowCount() - 1);
  EXPECT_THAT(stage(table().rowCount() - 1).back(), AllOf(HasSubstr("Nb#"), HasSubstr("sk(Eve)")));
}

TEST_F(Formulas, AProofSaysWhatItsRulesMean) {
  startOn(whoKnowsTheNonces);
  proveShown();
  clickRow("Goals", "a_nonce");
  EXPECT_THAT(rowsOf("Evidence"), AllOf(Contains(HasSubstr("OUTTEST The outgoing test")),
                                        Contains(HasSubstr("PROT It follows from the roles."))));
}

TEST_F(Formulas, AGoalIsAddedChangedAndRemovedInAFormThatSaysWhatIsWrong) {
  startOn(needhamSchroeder);
  clickButton("Add Goal");
  choose({"Formula"});
  fill("Name", "mine");
  fill("Formula", "forall i: stage. not attacker possesses Nx at i");
  EXPECT_THAT(noticeText("Problem"), HasSubstr("Nx"));
  fill("Formula", "forall i: stage. B says new Nb at i implies henceforth (not attacker possesses Nb) at i");
  clickButton("Add");
  proveShown();
  EXPECT_THAT(rowsOf("Goals").back(), StartsWith("mine · attack"));

  editGoalRow("mine");
  choose({"Edit"});
  fill("Formula", "sk(A) is secret among A");
  clickButton("Change");
  proveShown();
  EXPECT_THAT(rowsOf("Goals").back(), StartsWith("mine · proved"));

  editGoalRow("mine");
  choose({"Remove"});
  EXPECT_THAT(statements(), Not(Contains(HasSubstr("mine"))));
  press("Ctrl+Z");
  EXPECT_EQ(statements().back(), "goal mine: sk(A) is secret among A");
}

TEST_F(Formulas, ForgettingAndMemoryAreAddedAndEditedInTheChart) {
  startOn(needhamSchroeder);
  rightClick(&canvas(), onLifeline(1, 2));
  choose({"Time, Memory and Leaks", "Accept Only If Unseen", "B: accept Na unseen"});
  rightClick(&canvas(), onLifeline(0, 2));
  choose({"Time, Memory and Leaks", "Forget an Agent", "A: forget B"});
  EXPECT_EQ(statements().at(2), "A: forget B");
  EXPECT_EQ(statements().at(3), "B: accept Na unseen");
  relabel(3, "Na once");
  EXPECT_EQ(statements().at(3), "B: accept Na once");
  click(&canvas(), onLabel(2));
  press("Del");
  EXPECT_THAT(statements(), Not(Contains("A: forget B")));
}

}  // namespace
}  // namespace pedigree::gui
