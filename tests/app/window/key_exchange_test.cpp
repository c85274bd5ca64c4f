#include <QTableWidget>

#include "tests/app/window/user.h"

namespace pedigree::gui {
namespace {

constexpr const char* cookie = R"(protocol Cookie[A, B] {
  A: new n
  A -> B: n
  B: new m
  B: own K
  B -> A: m, mac(K, n, m)
  B: forget everything
  A -> B: n, m, mac(K, n, m)
  B: mark work(n, m)

  goal round_trip: each X marks work(_, m) follows own X sends 2(m, _)
}
)";

class KeyExchange : public User {
 protected:
  std::vector<std::string> verdicts() {
    proveShown();
    return rowsOf("Goals");
  }
};

TEST_F(KeyExchange, DiffieHellmanIsDrawnAndHidesItsKeyOnlyFromAnEavesdropper) {
  startOn("protocol DH[A, B] {\n}\n");
  rightClick(&canvas(), onLifeline(0));
  choose({"Time, Memory and Leaks", "Reuse an Exponent"});
  enter("x");
  drawMessage(0, 1, "g^x");
  drawValue(1, "y");
  drawMessage(1, 0, "g^y");
  press("Ctrl+L");
  enter("let K = h((g^x)^y)");
  choose({"Protocol", "Add Goal", "Indistinguishability", "A keeps K indistinguishable"});
  choose({"Protocol", "Add Goal", "Indistinguishability", "A keeps K indistinguishable to an eavesdropper"});
  EXPECT_EQ(statements().front(), "A: reuse x");
  EXPECT_THAT(verdicts(), ElementsAre(HasSubstr("attack"), HasSubstr("proved")));
  clickRow("Goals", "attack");
  EXPECT_THAT(rowsOf("Evidence"), Contains(HasSubstr("w1")));
}

TEST_F(KeyExchange, AKeyWithoutANameIsOfferedAsAPower) {
  startOn("protocol DH[A, B] {\n A: new x\n A -> B: g^x\n B: new y\n B -> A: g^y\n}\n");
  choose({"Protocol", "Add Goal", "Secrecy", "A keeps (g^x)^y secret"});
  EXPECT_THAT(verdicts(), ElementsAre(HasSubstr("attack")));
}

TEST_F(KeyExchange, AGoalIsAskedForThoughAKeyLeaksOrAgainstAnEavesdropper) {
  startOn("protocol P[A, B] {\n distinct A, B\n A: new s\n A -> B: {s}pk(B)\n}\n");
  choose({"Protocol", "Add Goal", "Though a Key Leaks", "sk(B)", "A keeps s secret though sk(B) leaks"});
  choose({"Protocol", "Add Goal", "Secrecy to an Eavesdropper", "B keeps s secret to an eavesdropper"});
  EXPECT_THAT(verdicts(), ElementsAre(HasSubstr("attack"), HasSubstr("proved")));
  clickRow("Goals", "attack");
  EXPECT_THAT(rowsOf("Evidence"), Contains(HasSubstr("sk(Bob) leaks to the attacker")));
}

TEST_F(KeyExchange, KnowledgeIsToldInTheDrawingsNames) {
  startOn(cookie);
  click(&canvas(), onLifeline(1, 5));
  press("Alt+7");
  EXPECT_THAT(rowsOf("Knowledge"),
              AllOf(Contains(AllOf(HasSubstr("keys"), HasSubstr("K"))), Each(Not(HasSubstr("K(")))));
}

TEST_F(KeyExchange, StagesUseTheDrawingsNamesForAKeyInEitherOrder) {
  startOn("import \"jfk.pdg\"\nprotocol Mine[I, R] = JFKr[I, R]\n");
  press("Alt+0");
  EXPECT_THAT(find<QTableWidget>("Stages").item(5, 1)->text().toStdString(),
              AllOf(HasSubstr("eI"), Not(HasSubstr("group"))));
}

TEST_F(KeyExchange, ACacheGivesEachMarkItsOwnRoundTrip) {
  startOn(cookie);
  EXPECT_THAT(verdicts(), ElementsAre(HasSubstr("attack")));
  rightClick(&canvas(), onLifeline(1, 7));
  choose({"Time, Memory and Leaks", "Replay Cache", "B: accept m once"});
  EXPECT_THAT(verdicts(), ElementsAre(HasSubstr("proved")));
}

TEST_F(KeyExchange, AGoalAboutStepsFollowsItsMarkAndItsMessages) {
  startOn(cookie);
  relabel(7, "toil(n, m)");
  rightClick(&canvas(), onLabel(7));
  choose({"Expensive"});
  EXPECT_EQ(statements().at(7), "B: mark toil(n, m) expensive");
  drag(&canvas(), onLifeline(0, 0), onLifeline(1, 0));
  enter("A");
  EXPECT_EQ(statements().back(), "goal round_trip: each X marks toil(_, m) follows own X sends 3(m, _)");
}

TEST_F(KeyExchange, AGoalAboutStepsIsTypedIntoItsForm) {
  startOn(cookie);
  choose({"Protocol", "Add Goal", "Order of Steps"});
  fill("Name", "heard");
  fill("Formula", "each X marks work(n, _) follows X receives 1(n)");
  clickButton("Add");
  EXPECT_THAT(verdicts(), ElementsAre(HasSubstr("attack"), AllOf(StartsWith("heard"), HasSubstr("proved"))));
}

}  // namespace
}  // namespace pedigree::gui
