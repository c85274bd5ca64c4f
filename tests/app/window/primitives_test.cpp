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
  type("open");
  fill("Rule", "(K, box(K, m)) = h(m)");
  EXPECT_THAT(noticeText("Problem"), HasSubstr("part of"));
  fill("Rule", "(K, box(K, m)) = m");
  press("Shift+Tab");
  press("Return");
  EXPECT_THAT(statements(), Contains("equation open(K, box(K, m)) = m"));
  proveShown();
  EXPECT_THAT(rowsOf("Goals"), ElementsAre(HasSubstr("\nattack")));
}

}  // namespace
}  // namespace pedigree::gui
