#include <QTreeWidget>

#include "app/drawing/difference.h"
#include "app/drawing/image_file.h"
#include "app/window/dialogs/protocol_commands.h"
#include "tests/app/window/user.h"

namespace pedigree::gui {
namespace {

class Deriving : public User {
 protected:
  [[nodiscard]] QPoint onKnob(const std::string& protocol) const {
    pick(protocol);
    return tree().toView(DerivationCanvas::knobOf(*tree().nodeOf(protocol)));
  }

  static bool previewSays(const QString& words) {
    return std::ranges::any_of(find<PictureView>("Preview").picture().marks, [&](const auto& mark) {
      const auto* lettering = std::get_if<Lettering>(&mark);
      return lettering != nullptr && lettering->text.contains(words);
    });
  }

  static std::vector<std::string> browsed() {
    std::vector<std::string> names;
    for (QTreeWidgetItemIterator item(&find<QTreeWidget>("Protocols"), QTreeWidgetItemIterator::NotHidden);
         *item != nullptr; ++item) {
      names.push_back((*item)->text(0).toStdString());
    }
    return names;
  }

  static QTreeWidgetItem* browserItem(const QString& name) {
    return find<QTreeWidget>("Protocols").findItems(name, Qt::MatchExactly | Qt::MatchRecursive).at(0);
  }
};

TEST_F(Deriving, TheWindowOpensOnTheExample) {
  start();
  EXPECT_THAT(protocolsInTree(), ElementsAre("CR", "CRH", "CRHReversed", "CRHTwice", "CRHGlued", "CRHH"));
  EXPECT_LT(tree().nodeOf("CR")->box.bottom(), tree().nodeOf("CRH")->step.top());
}

TEST_F(Deriving, AnInstanceIsDraggedOutOfANodeAndPreviewed) {
  start();
  const QPoint knob = onKnob("CR");
  drag(&tree(), knob, {4, knob.y()});
  choose({"Instance"});
  type("Signed");
  fill("c(a, b, x) =", "x");
  fill("r(a, b, x) =", "{x}sk(a)");
  EXPECT_THAT(noticeText("Problem"), HasSubstr("B cannot build message 2"));
  fill("r(a, b, x) =", "{x}sk(b)");
  EXPECT_TRUE(previewSays("sk("));
  press("Return");
  EXPECT_THAT(document().text(), HasSubstr("protocol Signed[A, B] = CR[A, B](c(a, b, x) = x, r(a, b, x) = {x}sk(b))"));
  EXPECT_THAT(statements(), Contains("B -> A: {x}sk(B)"));

  choose({"Protocol", "Edit the Step"});
  fill("r(a, b, x) =", "");
  press("Return");
  EXPECT_THAT(document().shown()->functions, ElementsAre("r"));
}

TEST_F(Deriving, DraggingOntoAnotherNodeComposesTheTwo) {
  start();
  const QPoint target = onNode("CRHReversed");
  drag(&tree(), onKnob("CRH"), target);
  choose({"parallel"});
  enter("Both");
  EXPECT_THAT(document().text(), HasSubstr("protocol Both[A, B] = parallel(CRH, CRHReversed)"));
  EXPECT_TRUE(document().shown()->isValid);
}

TEST_F(Deriving, ARuleThatDoesNotApplySaysWhyAndAddsNothing) {
  startOn(needhamSchroeder);
  rightClick(&tree(), onNode("NS"));
  choose({"Derive", "glue"});
  EXPECT_THAT(noticeText("Problem"), HasSubstr("glue"));
  press("Return");
  press("Escape");
  EXPECT_EQ(document().text(), needhamSchroeder);
}

TEST_F(Deriving, ARuleIsDefinedAndAppliedAndItsEdgeShowsWhatWasGained) {
  startOn(needhamSchroeder);
  clickButton("Derive");
  choose({"New Rule"});
  type("lowe");
  fill("Variables", "x, y");
  fill("Match", "A -> B: {A, x}pk(B)\nB -> A: {x, y}pk(A)");
  fill("Into", "A -> B: {A, x}pk(B)\nB -> A: {x, z, B}pk(A)");
  EXPECT_THAT(noticeText("Problem"), HasSubstr("'z'"));
  fill("Into", "A -> B: {A, x}pk(B)\nB -> A: {x, y, B}pk(A)");
  press("Shift+Tab");
  press("Shift+Tab");
  press("Return");
  enter("NSL");
  EXPECT_THAT(statements(), Contains("B -> A: {Na, Nb, B}pk(A)"));
  press("Ctrl+F5");
  waitForVerdicts();
  EXPECT_THAT(tree().graphStyle().changes.at("NSL"),
              ElementsAre(testing::Field(&GoalChange::kind, GoalChange::Kind::Gained)));
}

TEST_F(Deriving, AStepShowsTheDifferenceAndTheAttackOnWhatWasLost) {
  start();
  press("Ctrl+F5");
  waitForVerdicts();
  pick("CRHGlued");
  click(&tree(), tree().toView(tree().nodeOf("CRHGlued")->step.center()));
  ASSERT_TRUE(widget("Difference")->isVisible());
  const Difference difference = differenceOf(document().library(), *document().shown());
  EXPECT_EQ(difference.gone.at(0).size(), 2) << "two messages went";
  EXPECT_EQ(difference.added.size(), 1) << "and one came";
  click(&tree(), tree().toView(tree().nodeOf("CRHTwice")->step.center()));
  clickRow("Gained and lost", "lost A authenticates B");
  EXPECT_TRUE(widget("Attack")->isVisible());
}

TEST_F(Deriving, NodesExpandAndSubtreesFold) {
  start();
  const double height = tree().nodeOf("CRH")->box.height();
  doubleClick(&tree(), onNode("CRH"));
  EXPECT_GT(tree().nodeOf("CRH")->box.height(), 3 * height);
  press("Return");
  EXPECT_EQ(tree().nodeOf("CRH")->box.height(), height);
  press("Space");
  EXPECT_THAT(protocolsInTree(), ElementsAre("CR", "CRH"));
  press("Space");
  rightClick(&tree(), onNode("CRHGlued"));
  choose({"Expand Subtree"});
  EXPECT_THAT(tree().graphStyle().expanded, ElementsAre("CRHGlued", "CRHH"));
  press("Up");
  EXPECT_EQ(document().shownName(), "CRHTwice");
}

TEST_F(Deriving, AMovedNodeStaysPutThroughEditsAndARestart) {
  start();
  const QPointF before = tree().nodeOf("CR")->box.center();
  const QPoint node = onNode("CR");
  drag(&tree(), node, node + QPoint(60, 0));
  const QPointF moved = tree().nodeOf("CR")->box.center();
  EXPECT_GT(moved.x(), before.x() + 30);
  press("Ctrl+Shift+N");
  enter("Another");
  start();
  EXPECT_EQ(tree().nodeOf("CR")->box.center(), moved);
  EXPECT_THAT(protocolsInTree(), Contains("Another"));
}

TEST_F(Deriving, TheGraphIsZoomedPannedAndFitted) {
  start();
  pick("CR");
  const double zoom = tree().zoom();
  for (int i = 0; i < 5; ++i) press("Ctrl+=");
  EXPECT_GT(tree().zoom(), 2 * zoom);
  const QPoint origin = tree().toView({0, 0});
  const QPoint empty = tree().toView({2, tree().toPicture({0, 200}).y()});
  tree().reveal({2, tree().toPicture({0, 200}).y(), 1, 1});
  drag(&tree(), {12, empty.y()}, {12, empty.y() - 100});
  EXPECT_EQ(tree().toView({0, 0}).y(), origin.y() - 100);
  press("Ctrl+9");
  EXPECT_TRUE(tree().viewport()->rect().contains(
      QRect(tree().toView({0, 0}), (tree().picture().size * tree().zoom()).toSize())));
}

TEST_F(Deriving, DeletingAProtocolTakesItsDescendantsUntilUndone) {
  start();
  const std::string text = document().text();
  pick("CRHReversed");
  press("Del");
  EXPECT_THAT(protocolsInTree(), ElementsAre("CR", "CRH"));
  press("Ctrl+Z");
  EXPECT_EQ(document().text(), text);
  EXPECT_EQ(document().shownName(), "CRHReversed");
}

TEST_F(Deriving, TheBrowserSearchesFoldersAndFollowsDescentAcrossFiles) {
  writeFile("mine/deep/child.pdg", "import \"challenge-response.pdg\"\nprotocol Grandchild[A, B] = CRHH[B, A]\n");
  start();
  press("Ctrl+F");
  clickButton("Folder");
  chooseFile("mine");
  fill("Search", "grandch");
  EXPECT_THAT(browsed(), ElementsAre("mine", "deep/child.pdg", "Grandchild"));
  widget("Arrangement")->setFocus();
  press("Down");
  EXPECT_EQ(browserItem("Grandchild")->parent()->text(0), "CRHH");
  auto& browser = find<QTreeWidget>("Protocols");
  click(&browser, browser.visualItemRect(browserItem("Grandchild")).center());
  press("Return");
  EXPECT_EQ(document().shownName(), "Grandchild");
}

TEST_F(Deriving, TheDocumentSaysWhatAnEditHasChanged) {
  startOn(std::string(needhamSchroeder) + "protocol Other[A, B] {\n  A -> B: A\n}\nprotocol Back[A, B] = NS[B, A]\n");
  Change last;
  document().changed.connect(&window(), [&](const Change& change) { last = change; });
  relabel(1, "{Na, A}pk(B)");
  EXPECT_EQ(last.parts, Change::text | Change::shown);
  EXPECT_THAT(last.derived, ElementsAre(0, 2));
  drag(&tree(), onNode("NS"), onNode("NS") + QPoint(30, 30));
  EXPECT_EQ(last.parts, Change::layout);
  EXPECT_THAT(last.derived, IsEmpty());
  std::string text = document().text();
  document().replaceText(text.replace(text.find("B: A\n"), 4, "B: z"), "");
  EXPECT_EQ(last.parts, Change::text | Change::diagnostics);
  EXPECT_THAT(last.derived, ElementsAre(1));
  document().replaceText(text + "{", "");
  EXPECT_EQ(last.parts, Change::text | Change::diagnostics | Change::readability);
  document().replaceText(text + "protocol More[A, B] = NS[A, B]\n", "");
  EXPECT_TRUE(last.touches(Change::list));
  quit();
}

TEST_F(Deriving, AfterEachEditTheGraphIsAsIfItWereDrawnAnew) {
  startOn(std::string(needhamSchroeder) + "protocol Other[A, B] {\n  A -> B: A\n}\nprotocol Back[A, B] = NS[B, A]\n");
  clickButton("Prove All");
  waitForVerdicts();
  const std::vector<std::pair<std::string, std::string>> edits{{"{Na, Nb}", "{Na, Nb, B}"},
                                                               {"{Na, Nb, B}", "{Na, Nb}"},
                                                               {"{Nb}", "{Nc}"},
                                                               {"= NS", "= Other"},
                                                               {"{Nc}", "{Nb}"}};
  for (const auto& [old, now] : edits) {
    const std::string before = toSvg(tree().picture());
    std::string text = document().text();
    document().replaceText(text.replace(text.find(old), old.size(), now), "");
    settle();
    GraphStyle style;
    addVerdicts(style, document().library(), [&](Task task) { return session().verdicts().standingOf(task); });
    EXPECT_EQ(toSvg(tree().picture()), toSvg(drawDerivation(document().library(), style).picture)) << now;
    EXPECT_NE(toSvg(tree().picture()), before) << now;
  }
}

TEST_F(Deriving, AChosenLessonIsImportedThoughAFileBesideHasItsName) {
  writeFile("challenge-response.pdg", "protocol Impostor[A, B] {\n  A -> B: A\n}\n");
  startOn(needhamSchroeder);
  importFile(session(), "library:challenge-response.pdg");
  importFile(session(), "library:rules.pdg");
  EXPECT_THAT(document().text(), StartsWith("import \"library:challenge-response.pdg\"\nimport \"rules.pdg\"\n"));
  EXPECT_NE(findProtocol(document().library(), "CRHH"), nullptr);
  EXPECT_EQ(findProtocol(document().library(), "Impostor"), nullptr);
}

TEST_F(Deriving, AWorkingSetNarrowsTheGraphAndIsKept) {
  start();
  rightClick(&tree(), onNode("CRH"));
  choose({"Working Sets", "New Working Set"});
  enter("One way");
  start();
  press("Ctrl+F");
  widget("Working set")->setFocus();
  press("Down");
  EXPECT_THAT(protocolsInTree(), ElementsAre("CR", "CRH"));
  EXPECT_THAT(browsed(), AllOf(Contains("CRH"), Not(Contains("CRHH"))));
}

}  // namespace
}  // namespace pedigree::gui
