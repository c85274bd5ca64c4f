// To forget a name changes nothing that a role holds or has done.
#include <gmock/gmock.h>

#include "core/protocol/desired_trace.h"
#include "core/result/story.h"
#include "prover/replay/replay.h"
#include "tests/support/proving.h"

namespace pedigree::narrations {
namespace {

using testing::HasSubstr;

std::string relaying(const std::string& afterForgetting) {
  return protocolOf("distinct A, B, C; A: new n; A -> B: {n, C}sk(A); B: forget A; " + afterForgetting +
                        "; goal g: C agrees with A on n",
                    "P[A, B, C]");
}

TEST(Forgetting, ARoleForwardsTheSignatureThatItGot) {
  EXPECT_EQ(verdictOf(relaying("B -> C: {n, C}sk(A)")), "proved");
  EXPECT_EQ(verdictOf(relaying("C -> B: A; B -> C: A, h({n, C}sk(A)), {n, C}sk(A)")), "proved");
  EXPECT_EQ(verdictOf(edited(relaying("C -> B: A; B -> C: A, {n, C}sk(A)"), "{n, C}", "{n}")), "attack");
}

TEST(Forgetting, ARoleOpensOnlyWithThePrivateKeyThatItWasGiven) {
  const std::string text = protocolOf(
      "trusted S; distinct A, B, S; A -> S: {sk(A)}k(A -> S); S: forget A; B: new n; B -> S: A, {n}pk(A);"
      "S -> B: {n}k(S -> B); goal g: S keeps sk(A) secret",
      "P[A, B, S]");
  const Role role = valid(text).protocols[0].roles[2];
  EXPECT_EQ(toListString(role.steps[1].term), "A, {n}pk(A@1)");
}

TEST(Forgetting, APartnerAgreesOnTheNameThatItHadAtTheTime) {
  const std::string text =
      protocolOf("A: new n; A -> B: A, n; B -> A: {A, n}sk(B); B: forget A; goal g: A agrees with B on n");
  const std::string relearnt = edited(text, "goal g", "A -> B: A, \"again\"\ngoal g");
  for (const std::string& variant : {text, relearnt}) {
    EXPECT_EQ(verdictOf(variant), "proved");
    EXPECT_EQ(verdictOf(edited(variant, "{A, n}", "{n}")), "attack");
  }
}

TEST(Forgetting, AGoalTakesTheForgottenPartnerToBeHonestToo) {
  const std::string text = protocolOf("A: new n; A -> B: {n}pk(B); A: forget B; goal g: A keeps n secret");
  const std::string relearnt = edited(text, "goal g", "B -> A: B\ngoal g");
  EXPECT_EQ(verdictOf(text), "proved");
  EXPECT_EQ(verdictOf(relearnt), "proved");
  EXPECT_EQ(verdictOf(edited(relearnt, "n secret", "n secret assuming B honest")), "proved");
  const std::string careless = edited(relearnt, "n secret", "n secret assuming A honest");
  const Protocol protocol = valid(careless).protocols[0];
  EXPECT_THAT(toText(tellAttack(protocol, protocol.goals[0], resultOf(careless).attack.value())),
              HasSubstr("(before it forgets, Eve (dishonest) for B)"));
}

TEST(Forgetting, DistinctHoldsOfTheForgottenPartnerToo) {
  const std::string text = protocolOf(
      "distinct A, B; A: new n; A -> B: {n}k(A -> B); A: forget B; B -> A: B; B: new m; A -> B: h(k(A -> A), n);"
      "goal g: forall i: stage. not A sends {n}k(A -> A) at i");
  EXPECT_EQ(verdictOf(text), "proved");
  EXPECT_EQ(verdictOf(edited(text, "distinct A, B", "")), "attack");
}

TEST(Forgetting, WarnsOfANameThatNoMessageHasBroughtBack) {
  const std::string text = protocolOf("A: new n; A -> B: n; A: forget B; A -> B: {n}pk(B)");
  EXPECT_THAT(complaints(text), HasSubstr("5: A has forgotten B and no message has named it since"));
  EXPECT_EQ(complaints(edited(text, "forget B", "forget B\nB -> A: B")), "");
}

TEST(Replay, RefusesARunThatSendsWhatItCannotBuild) {
  Protocol protocol = valid(relaying("B -> C: {n, C}sk(A)")).protocols[0];
  const Goal goal{.role = 1, .steps = 2};
  const Trace trace = desiredTrace(protocol, 1);
  EXPECT_EQ(flawInWitness(protocol, goal, trace), std::nullopt);
  Term& sent = protocol.roles[1].steps[1].term;
  for (const Term& extra : {Term::encryption(Term::name("n"), Term::privateKey(Term::name("A"))),
                            Term::sharedKey(Term::name("A"), Term::name("C"))}) {
    const Term honest = std::exchange(sent, Term::pair(sent, extra));
    EXPECT_THAT(flawInWitness(protocol, goal, trace).value_or(""), HasSubstr("which it cannot build"));
    sent = honest;
  }
}

}  // namespace
}  // namespace pedigree::narrations
