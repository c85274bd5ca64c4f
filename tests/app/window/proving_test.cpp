#include <QComboBox>
#include <QProgressBar>
#include <QTest>

#include "app/drawing/image_file.h"
#include "tests/app/window/user.h"

namespace pedigree::gui {
namespace {

class Proving : public User {
 protected:
  [[nodiscard]] std::vector<std::string> verdictsInTree(const std::string& protocol) const {
    std::vector<std::string> words;
    for (const Standing& standing : tree().graphStyle().standings.at(protocol)) words.push_back(wordFor(standing));
    return words;
  }

  void proveAll() const {
    clickButton("Prove All");
    waitForVerdicts();
  }
};

constexpr const char* keyedHash = R"(protocol P[A, B] {
  distinct A, B
  A: new x
  A -> B: x
  B -> A: mac(k(B -> A), x)

  goal a: A authenticates B
}
)";

TEST_F(Proving, AChallengeResponseIsDrawnProvedBrokenRestoredReopenedAndExported) {
  start();
  press("Ctrl+N");
  drawRole("A");
  drawRole("B");
  choose({"Draw", "Roles Are Distinct"});
  drawValue(0, "x");
  drawMessage(0, 1, "x");
  drawMessage(1, 0, "mac(k(B -> A), x)");
  choose({"Protocol", "Add Goal", "Authentication", "A authenticates B"});
  proveShown();
  EXPECT_THAT(rowsOf("Goals"), ElementsAre(StartsWith("A authenticates B\nproved")));

  relabel(3, "h(x)");
  EXPECT_THAT(rowsOf("Goals"), ElementsAre(HasSubstr("\nstale")));
  proveShown();
  EXPECT_THAT(rowsOf("Goals"), ElementsAre(HasSubstr("\nattack")));
  press("Ctrl+Z");
  EXPECT_THAT(rowsOf("Goals"), ElementsAre(HasSubstr("\nproved")));

  start(std::string(document().home().path));
  EXPECT_THAT(statements(), Contains("B -> A: mac(k(B -> A), x)"));
  EXPECT_THAT(rowsOf("Goals"), ElementsAre(HasSubstr("\nproved")));
  choose({"File", "Export", "Derivation Graph"});
  chooseFile("graph.svg");
  EXPECT_THAT(contentOf("graph.svg"), AllOf(HasSubstr(">P</text>"), HasSubstr("1 proved")));
}

TEST_F(Proving, TheEvidenceOfAProofStatesItsScope) {
  startOn(keyedHash);
  proveShown();
  clickRow("Goals", "A authenticates B");
  EXPECT_THAT(rowsOf("Evidence").at(0),
              AllOf(HasSubstr("Scope"), HasSubstr("Matching is typed."), HasSubstr("are honest and distinct")));
}

TEST_F(Proving, AStoredAttackIsShownOnlyIfItCanBeReplayed) {
  startOn(needhamSchroeder);
  proveShown();
  StoredResults stored = session().verdicts().results();
  const Source source = document().contents().source;
  const auto openWorkspaceCalled = [&](const std::string& name) {
    const std::string path = std::filesystem::path(document().home().path).replace_filename(name);
    Diagnostics problems;
    ASSERT_TRUE(Workspace::create(path, {.source = source}, problems)->storeResults(stored, problems));
    start(path);
  };
  openWorkspaceCalled("true.pedigree");
  EXPECT_THAT(verdictsInTree("NS"), ElementsAre("attack"));
  stored.begin()->second.attack->schedule.pop_back();
  openWorkspaceCalled("tampered.pedigree");
  EXPECT_THAT(verdictsInTree("NS"), ElementsAre("not tried"));
  proveShown();
  EXPECT_THAT(verdictsInTree("NS"), ElementsAre("attack"));
}

TEST_F(Proving, OneGoalAProtocolASubtreeOrEverythingIsProved) {
  start();
  pick("CRHH");
  press("F6");
  waitForVerdicts();
  EXPECT_THAT(verdictsInTree("CRHH"), ElementsAre("proved", "not tried"));
  pick("CRHGlued");
  press("Shift+F5");
  waitForVerdicts();
  EXPECT_THAT(verdictsInTree("CRHH"), Each("proved"));
  EXPECT_THAT(verdictsInTree("CRHGlued"), Each("attack"));
  EXPECT_THAT(verdictsInTree("CRHTwice"), Each("not tried"));
  proveAll();
  EXPECT_THAT(verdictsInTree("CR"), ElementsAre("conditional"));
}

TEST_F(Proving, AnEditMakesStaleExactlyWhatRestedOnIt) {
  startOn(std::string(needhamSchroeder) + "protocol Back[A, B] = NS[B, A]\n" + keyedHash);
  proveAll();
  relabel(3, "{Na, Nb, B}pk(A)");
  EXPECT_THAT(verdictsInTree("NS"), ElementsAre("stale"));
  EXPECT_THAT(verdictsInTree("Back"), ElementsAre("stale"));
  EXPECT_THAT(verdictsInTree("P"), ElementsAre("proved"));
}

TEST_F(Proving, ItCanFollowEachEdit) {
  startOn(needhamSchroeder);
  choose({"Prove", "Prove After Each Edit"});
  relabel(3, "{Na, Nb, B}pk(A)");
  while (session().verdicts().resultOf({0, 0}) == nullptr) QTest::qWait(10);
  waitForVerdicts();
  EXPECT_THAT(rowsOf("Goals"), ElementsAre(HasSubstr("\nproved")));
}

TEST_F(Proving, ItShowsProgressAndCanBeCancelled) {
  std::string many;
  for (int i = 0; i < 400; ++i)
    many += QString(keyedHash)
                .replace("P[", QString("P%1[").arg(i))
                .replace(": x", QString(": x, \"%1\"").arg(i))
                .toStdString();
  startOn(many);
  clickButton("Prove All");
  ASSERT_TRUE(widget("Progress")->isVisible());
  EXPECT_EQ(find<QProgressBar>("Progress").maximum(), 400);
  EXPECT_TRUE(session().verdicts().isAwaited({399, 0}));
  clickButton("Cancel");
  waitForVerdicts();
  EXPECT_FALSE(widget("Progress")->isVisible());
  EXPECT_LT(session().verdicts().results().size(), 400);
  EXPECT_THAT(verdictsInTree("P399"), ElementsAre("not tried"));
  EXPECT_FALSE(session().verdicts().isAwaited({399, 0}));
}

TEST_F(Proving, AClickOpensTheAttackWhichCanBeSteppedThrough) {
  startOn(needhamSchroeder);
  proveShown();
  clickRow("Goals", "attack");
  ASSERT_TRUE(widget("Attack")->isVisible());
  const Story story = session().spotlight().story.value();
  EXPECT_EQ(rowsOf("Evidence").size(), story.events.size() + 1);
  clickButton("Next");
  clickButton("Next");
  EXPECT_EQ(widget("Attack")->accessibleDescription().toStdString(), story.events[1].sentence);
  press("Ctrl+Shift+A");
  press("Up");
  EXPECT_EQ(session().spotlight().event, 0);
  choose({"File", "Export", "Attack"});
  chooseFile("attack.svg");
  EXPECT_THAT(contentOf("attack.svg"), AllOf(HasSubstr(">Attacker<"), HasSubstr(story.runs[0].title)));
}

TEST_F(Proving, AStepOfAProofLightsUpItsActions) {
  startOn(keyedHash);
  proveShown();
  clickRow("Goals", "proved");
  EXPECT_THAT(canvas().litActions(), IsEmpty());
  std::vector<QPointF> lit;
  for (std::size_t step = 1; step < rowsOf("Evidence").size(); ++step) {
    clickButton("Next");
    std::ranges::copy(canvas().litActions(), std::back_inserter(lit));
  }
  EXPECT_THAT(lit, Contains(rowOf(canvas().chart(), 3)->arrow.p1())) << "B's sending of the response";
}

TEST_F(Proving, AnInheritedGoalNamesItsLemmas) {
  start();
  pick("CRH");
  proveShown();
  clickRow("Goals", "A authenticates B");
  EXPECT_THAT(rowsOf("Evidence").at(0), AllOf(HasSubstr("inherited"), HasSubstr("Lemmas used"), HasSubstr("CR.a")));
}

TEST_F(Proving, ARefutedAssumptionShowsTheRunThatBreaksIt) {
  startOn(R"(protocol P[A, B] {
    distinct A, B
    A: new x
    A -> B: x
    B -> A: h(x)
    assume wishful: forall asked, answered: action. send(asked, A, x) and receive(answered, A, h(x)) implies
      exists heard, said: action. receive(heard, B, x) and send(said, B, h(x)) and
        precedes(asked, heard) and precedes(heard, said) and precedes(said, answered)
    goal a: A authenticates B
  })");
  proveShown();
  clickRow("Goals", "A authenticates B");
  EXPECT_THAT(rowsOf("Evidence").front(), AllOf(StartsWith("conditional"), HasSubstr("Open assumptions: wishful")));
  auto& accounts = find<QComboBox>("Account");
  ASSERT_GE(accounts.findText("Against", Qt::MatchStartsWith), 0);
  accounts.setFocus();
  press("End");
  EXPECT_TRUE(widget("Attack")->isVisible());
  EXPECT_THAT(rowsOf("Evidence").back(), HasSubstr("has not"));
}

TEST_F(Proving, AFactIsReadAsAFormulaAndSwitchedOffAndOn) {
  startOn(keyedHash);
  press("Alt+5");
  EXPECT_THAT(rowsOf("Facts"), Contains(AllOf(HasSubstr("knowledge spec"), HasSubstr("receive("))));
  clickRow("Facts", "· honesty", 16);
  EXPECT_THAT(statements(), Contains(StartsWith("without ")));
  EXPECT_THAT(rowsOf("Facts"), Contains(HasSubstr("switched off")));
  press("Space");
  EXPECT_THAT(statements(), Not(Contains(StartsWith("without "))));
}

TEST_F(Proving, AnotherTriggerIsChosenFromAMenu) {
  startOn(
      "protocol P[A, B] {\n  A: new x\n  A -> B: x\n  B -> A: mac(k(B -> A), x), {x}sk(B)\n  goal a: A authenticates "
      "B\n}\n");
  press("Alt+5");
  clickButton("Triggers");
  choose({"Message 2", "{x}sk(B)"});
  EXPECT_THAT(statements(), Contains("trigger 2: {x}sk(B)"));
  clickButton("Triggers");
  choose({"Message 2", "Automatic"});
  EXPECT_THAT(statements(), Not(Contains(StartsWith("trigger"))));
}

TEST_F(Proving, AnAssumptionIsCheckedAsItIsTypedAndCanBeChanged) {
  startOn(keyedHash);
  press("Alt+5");
  clickButton("Assume");
  type("fair");
  fill("Formula", "honset(B)");
  EXPECT_THAT(noticeText("Problem"), HasSubstr("did you mean 'honest'"));
  fill("Formula", "honest(B)");
  press("Shift+Tab");
  press("Return");
  EXPECT_THAT(rowsOf("Facts"), Contains(AllOf(StartsWith("fair"), HasSubstr("honest(B)"))));
  press("Alt+6");
  clickRow("Spec", "fair");
  clickButton("Edit");
  fill("Name", "just");
  press("Return");
  EXPECT_THAT(statements(), Contains("assume just: honest(B)"));
  clickButton("Remove");
  EXPECT_THAT(rowsOf("Spec"), IsEmpty());
}

TEST_F(Proving, UntypedMatchingFindsATypeFlaw) {
  startOn(R"(protocol P[A, B] {
    A: new x
    A -> B: {x, A}k(A, B)
    B: new key K
    B -> A: {x, K}k(A, B)
    goal kept: A keeps K secret
  })");
  proveShown();
  EXPECT_THAT(rowsOf("Goals"), ElementsAre(HasSubstr("\nproved")));
  choose({"Prove", "Untyped Matching"});
  proveShown();
  EXPECT_THAT(rowsOf("Goals"), ElementsAre(HasSubstr("\nattack")));
}

TEST_F(Proving, TheChosenMethodShowsItsInvariantEvenIfTheGoalDoesNotFollow) {
  startOn(needhamSchroeder);
  proveShown();
  choose({"Prove", "Method", "Invariant"});
  EXPECT_EQ(find<QToolButton>("Method").text().trimmed(), "invariant only");
  EXPECT_THAT(rowsOf("Goals"), ElementsAre(HasSubstr("not tried")));
  proveShown();
  EXPECT_THAT(rowsOf("Goals"), ElementsAre(HasSubstr("\nunknown · invariant")));
  const std::vector<ProofStep> steps = session().verdicts().resultOf({0, 0})->proof;
  ASSERT_FALSE(steps.empty());
  EXPECT_THAT(rowsOf("Evidence"), Contains(AllOf(StartsWith(steps.back().sentence), HasSubstr("forall"))));
  choose({"Prove", "Method", "Any"});
  EXPECT_THAT(rowsOf("Goals"), ElementsAre(HasSubstr("\nattack")));
}

TEST_F(Proving, ATapsModelIsProvedAndReportedThoughItHasNoRun) {
  const std::string model = R"(Protocol Hello
    Transitions { N: pub(A) -said-> {N}_k(A)
                  said /\ pub({N}_k(A)) -heard-> {} }
    Goals { heard => said })";
  startOn(model, "hello.taps");
  EXPECT_THAT(toSvg(canvas().picture()), HasSubstr("This model lists transitions"));
  proveShown();
  EXPECT_THAT(rowsOf("Goals"), ElementsAre(AllOf(HasSubstr("heard"), HasSubstr("\nproved · invariant"))));
  for (const char* keys : {"Alt+2", "Alt+5", "Alt+6", "Alt+7", "Alt+9", "Ctrl+D", "Down", "Right", "Ctrl+A", "Ctrl+C",
                           "Ctrl+M", "Ctrl+K", "Ctrl+I", "Del", "Alt+8", "X"})
    press(keys);
  EXPECT_EQ(document().text(), model);
  choose({"File", "Export", "Report"});
  chooseFile("hello.html");
  EXPECT_THAT(contentOf("hello.html"), HasSubstr("proved: "));
}

TEST_F(Proving, AnSpdlModelIsDrawnAndProvedButNotEdited) {
  const std::string model = R"(protocol leak(I, R) {
    role I { fresh n: Nonce; send_1(I, R, n); claim_i(I, Secret, n); }
    role R { var n: Nonce; recv_1(I, R, n); }
  })";
  startOn(model, "leak.spdl");
  EXPECT_THAT(statements(), Contains("I -> R: n"));
  proveShown();
  EXPECT_THAT(rowsOf("Goals"), ElementsAre(HasSubstr("\nattack")));
  press("Ctrl+R");
  EXPECT_THAT(noticeText("Note on the drawing"), HasSubstr("not edited"));
  press("Alt+8");
  type("x");
  EXPECT_EQ(document().text(), model);
}

}  // namespace
}  // namespace pedigree::gui
