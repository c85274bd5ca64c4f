#include <QStatusBar>

#include "tests/app/window/user.h"

namespace pedigree::gui {
namespace {

class Primitives : public User {};

TEST_F(Primitives, AnEquationIsCheckedAsItIsTypedAndOpensWhatWasOneWay) {
  startOn(R"(protocol P[A, B] {
    function box(term, term): term
    A: new s, K
    A -> B: box(K, s), K
    goal kept: A keeps s secret
  })");
  proveShown();
  EXPECT_THAT(rowsOf("Goals"), ElementsAre(Not(HasSubstr("attack"))));
  press("Alt+6");
  clickButton("Add");
  choose({"Equation"});
  fill("Equation", "open(K, box(K, m)) = h(m)");
  EXPECT_THAT(noticeText("Problem"), HasSubstr("part of"));
  fill("Equation", "open(K, box(K, m)) = m");
  EXPECT_THAT(find<QStatusBar>("Status").currentMessage().toStdString(), StartsWith("1 goal"));
  press("Return");
  EXPECT_THAT(statements(), Contains("equation open(K, box(K, m)) = m"));
  EXPECT_THAT(find<QStatusBar>("Status").currentMessage().toStdString(), Not(StartsWith("1 goal")));
  proveShown();
  EXPECT_THAT(rowsOf("Goals"), ElementsAre(HasSubstr("\nattack")));
}

TEST_F(Primitives, TheFactsPaneSaysWhyAnEquationLeavesAGoalWithoutFacts) {
  startOn(R"(protocol P[A, B] {
    function box(term, term): term
    equation open(K, box(K, m)) = m
    A: new x
    A -> B: x
    B -> A: box(k(B -> A), x)
    goal real: A authenticates B
  })");
  clickRow("Goals", "A authenticates B");
  press("Alt+5");
  EXPECT_THAT(widget("Facts")->accessibleDescription().toStdString(), HasSubstr("cannot reason about equations"));
}

}  // namespace
}  // namespace pedigree::gui
