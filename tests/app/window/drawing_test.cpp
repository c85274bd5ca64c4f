#include <QClipboard>
#include <random>

#include "core/notation/writer.h"
#include "tests/app/window/user.h"

namespace pedigree::gui {
namespace {

using RunDrawing = User;

constexpr const char* threeRoles = R"(protocol P[A, B, S] {
  A: new x
  A -> B: x
  B -> S: h(x)
  S -> A: "ok"
}
)";

TEST_F(RunDrawing, ADragFromAboveAMessageInsertsTheNewOneThere) {
  startOn(threeRoles);
  const QPoint from = onLifeline(1, 2);
  drag(&canvas(), from, onLifeline(0, 2));
  enter("\"ack\"");
  EXPECT_THAT(statements(), ElementsAre("A: new x", "A -> B: x", "B -> A: \"ack\"", "B -> S: h(x)", "S -> A: \"ok\""));
  press("Ctrl+Z");
  EXPECT_EQ(document().text(), threeRoles);
}

TEST_F(RunDrawing, AMessageToItsOwnSenderIsRefusedDuringTheDrag) {
  startOn(threeRoles);
  const QPoint from = onLifeline(0);
  hold(&canvas(), from, from + QPoint(15, 20));
  EXPECT_THAT(canvas().refusal(), HasSubstr("to itself"));
  release(&canvas(), from + QPoint(15, 20));
  EXPECT_EQ(document().text(), threeRoles);
}

TEST_F(RunDrawing, ADerivedProtocolRefusesADragAndOffersAnEditableCopy) {
  start();
  pick("CRH");
  const QPoint from = onLifeline(0);
  hold(&canvas(), from, onLifeline(1));
  EXPECT_THAT(canvas().refusal(), HasSubstr("computed from its parents"));
  release(&canvas(), onLifeline(1));
  const std::vector<std::string> derived = statements();
  choose({"Protocol", "Make an Editable Copy"});
  enter("Mine");
  EXPECT_EQ(document().shownName(), "Mine");
  EXPECT_EQ(statements(), derived);
  EXPECT_EQ(document().obstacleToDrawing(), "");
}

TEST_F(RunDrawing, AnErrorShowsBesideTheLabelAsItIsTyped) {
  startOn(threeRoles);
  doubleClick(&canvas(), onLabel(2));
  type("{x}sk(A");
  EXPECT_THAT(noticeText("Remark on the label"), HasSubstr("("));
  type(")");
  EXPECT_THAT(noticeText("Remark on the label"), HasSubstr("B cannot build message 2"));
  press("Escape");
  EXPECT_EQ(document().text(), threeRoles);
}

TEST_F(RunDrawing, TabCompletesAKey) {
  startOn(threeRoles);
  doubleClick(&canvas(), onLabel(2));
  type("{x}s");
  press("Tab");
  press("Return");
  EXPECT_THAT(statements(), Contains("B -> S: {x}sk(B)"));
}

TEST_F(RunDrawing, AHalfFinishedLabelIsSavedAndNeverProved) {
  startOn(threeRoles);
  relabel(1, "{x, A");
  press("Ctrl+S");
  start(writeFile("copy.pdg", contentOf("input.pdg")));
  EXPECT_FALSE(document().shown()->isValid);
  doubleClick(&canvas(), onLabel(1));
  EXPECT_EQ(find<QLineEdit>("Label").text(), "{x, A");
  press("End");
  enter("}pk(B)");
  EXPECT_TRUE(document().shown()->isValid);
  EXPECT_THAT(document().text(), Not(HasSubstr("draft")));
}

TEST_F(RunDrawing, DraggingALabelReordersAndItsTriggerFollows) {
  startOn("protocol P[A, B] {\n  A -> B: {A}sk(A)\n  B -> A: B\n  trigger 1: {A}sk(A)\n}\n");
  const QPoint label = onLabel(0);
  drag(&canvas(), label, {label.x(), onLifeline(0).y()});
  EXPECT_THAT(statements(), ElementsAre("B -> A: B", "A -> B: {A}sk(A)", "trigger 2: {A}sk(A)"));
}

TEST_F(RunDrawing, DraggingTheTipOfASelectedArrowRetargetsIt) {
  startOn(threeRoles);
  click(&canvas(), onLabel(1));
  const QPoint tip = canvas().toView(rowOf(canvas().chart(), 1)->arrow.p2());
  drag(&canvas(), tip, {onHead(2).x(), tip.y()});
  EXPECT_THAT(statements(), Contains("A -> S: x"));
}

TEST_F(RunDrawing, RenamingAValueReachesGoalsAndDescendants) {
  start();
  pick("CR");
  relabel(1, "n1");
  EXPECT_THAT(document().text(), HasSubstr("A -> B: c(A, B, n1)"));
  EXPECT_THAT(document().text(), HasSubstr("(n1 = y"));
  EXPECT_FALSE(hasErrors(document().diagnostics()));
}

TEST_F(RunDrawing, RenamingAProtocolAndItsFunctionReachesLabelsAxiomsAndInstances) {
  start();
  doubleClick(&canvas(), canvas().toView(canvas().chart().layout.title.center()));
  enter("Abstract(ask, r)");
  EXPECT_THAT(statements(), AllOf(Contains("A -> B: ask(A, B, x)"), Contains(HasSubstr("ask(a, b, n)"))));
  EXPECT_THAT(document().text(), HasSubstr("= Abstract[A, B](ask(a, b, n) = n"));
  EXPECT_FALSE(hasErrors(document().diagnostics()));
}

TEST_F(RunDrawing, RenamingOrMovingARoleLeavesDescendantsAsTheyWere) {
  startOn(std::string(needhamSchroeder) + "protocol Same[A, B] = NS\nprotocol Other[X, Y] = NS[X, Y]\n");
  const auto runOf = [&](const char* name) {
    return write(Definition{.statements = findProtocol(document().library(), name)->statements});
  };
  const std::string same = runOf("Same");
  const std::string other = runOf("Other");
  doubleClick(&canvas(), onHead(1));
  enter("Bob");
  EXPECT_THAT(statements(), Contains("goal kept: Bob keeps Nb secret"));
  const QPoint head = onHead(1);
  drag(&canvas(), head, onHead(0));
  EXPECT_THAT(document().shown()->roleNames, ElementsAre("Bob", "A"));
  EXPECT_EQ(runOf("Same"), same);
  EXPECT_EQ(runOf("Other"), other);
}

TEST_F(RunDrawing, ARoleCannotTakeANameThatIsInUse) {
  startOn(threeRoles);
  doubleClick(&canvas(), onHead(0));
  enter("x");
  EXPECT_THAT(noticeText("Remark on the label"), HasSubstr("already in use"));
  EXPECT_EQ(document().text(), threeRoles);
}

TEST_F(RunDrawing, SeveralStatementsAreSelectedCutAndPasted) {
  startOn(threeRoles);
  click(&canvas(), onLabel(1));
  click(&canvas(), onLabel(2), Qt::ControlModifier);
  press("Ctrl+X");
  EXPECT_EQ(QApplication::clipboard()->text(), "A -> B: x\nB -> S: h(x)\n");
  press("Ctrl+V");
  EXPECT_THAT(statements(), ElementsAre("A: new x", "S -> A: \"ok\"", "A -> B: x", "B -> S: h(x)"));
}

TEST_F(RunDrawing, ARubberBandSelectsAndDeleteRemoves) {
  startOn(threeRoles);
  drag(&canvas(), {canvas().viewport()->width() - 4, onLifeline(0).y()}, {4, onLabel(2).y()});
  press("Del");
  EXPECT_THAT(statements(), ElementsAre("A: new x", "A -> B: x"));
}

TEST_F(RunDrawing, DeletingARoleTakesItsMessages) {
  startOn(threeRoles);
  rightClick(&canvas(), onHead(2));
  choose({"Delete"});
  EXPECT_THAT(statements(), ElementsAre("A: new x", "A -> B: x"));
}

TEST_F(RunDrawing, PastingWhatIsNoStatementChangesNothing) {
  startOn(threeRoles);
  QApplication::clipboard()->setText("A -> B: x\nDear Bob,");
  press("Ctrl+V");
  EXPECT_THAT(noticeText("Complaint"), HasSubstr("line 2 of the clipboard"));
  EXPECT_EQ(document().text(), threeRoles);
}

TEST_F(RunDrawing, APointOnALifelineShowsWhatTheRoleKnowsAndChecks) {
  startOn("protocol P[A, B] {\n  A: new key K\n  A: new x\n  A -> B: {x}K\n  A -> B: {K, A}pk(B)\n}\n");
  click(&canvas(), onLifeline(1, 3));
  EXPECT_THAT(rowsOf("Knowledge"), Contains("B, after receiving message 1"));
  EXPECT_THAT(rowsOf("Knowledge"), Contains("Holds, but cannot look into\n{x}K"));
  press("Down");
  EXPECT_THAT(rowsOf("Knowledge"), Contains(HasSubstr("Opens the message with\nsk(B)")));
  EXPECT_THAT(rowsOf("Knowledge"), Contains("Checks in the message\nA"));
  EXPECT_THAT(rowsOf("Knowledge"), Contains("Can now check\n{x}K"));
  EXPECT_THAT(rowsOf("Knowledge"), Not(Contains(HasSubstr("pass on"))));
}

TEST_F(RunDrawing, AWholeProtocolIsDrawnWithTheKeyboardAlone) {
  start();
  press("Ctrl+N");
  for (const auto& [keys, label] : {std::pair("Ctrl+R", "C"),
                                    {"Ctrl+R", "S"},
                                    {"Ctrl+K", "key K"},
                                    {"Ctrl+M", "{K}pk(S)"},
                                    {"Ctrl+M", "h(K)"},
                                    {"Ctrl+M", "C"}}) {
    press(keys);
    enter(label);
  }
  press("Alt+Up");
  press("Up");
  press("Return");
  enter("{K, C}pk(S)");
  EXPECT_THAT(statements(), ElementsAre("C: new key K", "C -> S: {K, C}pk(S)", "C -> S: C", "S -> C: h(K)"));
}

TEST_F(RunDrawing, GoalsAreAddedFromAMenuAndRemovedWithDelete) {
  startOn(needhamSchroeder);
  clickButton("Add Goal");
  choose({"Injective Agreement", "A agrees injectively with B on Na, Nb"});
  EXPECT_THAT(rowsOf("Goals"),
              ElementsAre(HasSubstr("B keeps Nb secret"), HasSubstr("A agrees injectively with B on Na, Nb")));
  clickRow("Goals", "B keeps");
  press("Del");
  EXPECT_THAT(rowsOf("Goals"), ElementsAre(HasSubstr("A agrees")));
}

TEST_F(RunDrawing, ALabelThatIsBeingTypedIsEnteredBeforeACommandRuns) {
  startOn(threeRoles);
  doubleClick(&canvas(), onLabel(3));
  type("\"fine\"");
  press("Ctrl+S");
  EXPECT_THAT(contentOf("input.pdg"), HasSubstr("S -> A: \"fine\""));
}

class RandomEdits : public User {
 protected:
  std::size_t below(std::size_t count) { return random_() % count; }

  std::string someLabel() {
    const std::vector<std::string> labels{"Na",      "{Na, A}pk(B)", "h(Nb), B", "{Nb", "mac(k(A, B), Na)",
                                          "\"tag\"", "g^Na"};
    return labels[below(labels.size())];
  }

  void editSomeRow() {
    const std::vector<std::size_t> rows = canvas().chart().rows;
    const std::size_t row = rows[below(rows.size())];
    click(&canvas(), onLabel(row));
    const std::size_t kind = below(rows.size() > 8 ? 7 : 4);
    if (kind == 0) {
      press(below(2) == 0 ? "Alt+Up" : "Alt+Down");
    } else if (kind == 1) {
      press("Ctrl+C");
      press("Ctrl+V");
    } else if (kind < 4) {
      const bool isMessage = std::holds_alternative<Message>(document().shown()->statements[row].content);
      press("F2");
      enter(isMessage ? someLabel() : "v" + std::to_string(++names_));
    } else {
      press("Del");
    }
  }

  void editAtRandom() {
    const std::size_t roles = document().shown()->roleNames.size();
    const std::size_t role = below(roles);
    const std::size_t kind = below(12);
    if (kind == 0 && roles < 3) {
      drawRole("R" + std::to_string(++names_));
    } else if (kind == 0) {
      click(&canvas(), onHead(role));
      press("Del");
    } else if (kind == 1) {
      doubleClick(&canvas(), onHead(role));
      enter("R" + std::to_string(++names_));
    } else if (kind == 2) {
      drawValue(role, "v" + std::to_string(++names_));
    } else if (kind == 3) {
      const QPoint node = onNode("NS");
      drag(&tree(), node, node + QPoint(below(2) == 0 ? -20 : 20, 0));
    } else if (kind < 6 || canvas().chart().rows.empty()) {
      click(&canvas(), onLifeline(role, below(document().shown()->statements.size() + 1)));
      press("Ctrl+M");
      enter(someLabel());
    } else {
      editSomeRow();
    }
  }

 private:
  std::mt19937 random_{20};
  int names_ = 0;
};

TEST_F(RandomEdits, HundredsAreAllUndoneAndAllRedone) {
  startOn(std::string(needhamSchroeder) +
          "\n# A child, whose reference the edits have to keep up.\nprotocol Back[A, B] = NS[B, A]\n");
  using State = std::pair<std::string, std::map<std::string, NodePosition>>;
  const auto state = [&] { return State(document().text(), document().contents().layout); };
  std::map<int, State> states{{0, state()}};
  for (int attempts = 0; document().history().count() < 300; ++attempts) {
    ASSERT_LT(attempts, 1000);
    editAtRandom();
    ASSERT_TRUE(document().isReadable()) << document().text();
    states[document().history().index()] = state();
  }
  for (const char* keys : {"Ctrl+Z", "Ctrl+Shift+Z"}) {
    for (int step = 0; step < document().history().count(); ++step) {
      press(keys);
      ASSERT_EQ(state(), states.at(document().history().index()));
    }
    EXPECT_EQ(state(), keys == std::string("Ctrl+Z") ? states.begin()->second : states.rbegin()->second);
  }
}

}  // namespace
}  // namespace pedigree::gui
