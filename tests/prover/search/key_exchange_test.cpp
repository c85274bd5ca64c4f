// Powers, what a role keeps, and goals about steps. Each proof has a slightly broken twin.
#include <gmock/gmock.h>

#include "tests/support/proving.h"

namespace pedigree::narrations {
namespace {

using testing::HasSubstr;

std::string signedExchange(const std::string& goal) {
  return protocolOf(
      "A: new x; A -> B: g^x; B: new y; B -> A: g^y, {\"r\", g^y, g^x, A}sk(B); A -> B: {\"i\", g^x, g^y, B}sk(A);"
      "let K = (g^x)^y; goal g: " +
      goal);
}

std::string reusing(const std::string& text) {
  return edited(edited(text, "new x", "reuse x"), "new y", "reuse y");
}

std::string cookie(const std::string& goal) {
  return protocolOf(
      "A: new n; A: mark begin(n); A -> B: n; B: new m; B: own K; B -> A: m, mac(K, n, m); B: forget everything;"
      "A -> B: n, m, mac(K, n, m), {n, m, B}sk(A); B: accept m once; B: mark work(A, n, m) expensive;"
      "B: mark admit(A, n); goal g: " +
      goal);
}

TEST(Powers, ASignedExchangeKeepsItsKey) {
  const std::string text = signedExchange("A keeps K secret after keys leak");
  EXPECT_EQ(verdictOf(text), "proved");
  EXPECT_EQ(verdictOf(reusing(text)), "proved");
  EXPECT_EQ(verdictOf(edited(text, "{\"r\", g^y, g^x, A}", "{\"r\", g^x, A}")), "attack");
}

TEST(Powers, ARoleThatRaisesAnythingIsAnOracleOnceItsExponentIsReused) {
  const std::string text = protocolOf(
      "A: new x; A -> B: g^x; B: new y; B -> A: {g^y, g^x, A}sk(B); C: new z; C -> B: g^z; B -> C: (g^z)^y;"
      "goal g: A keeps (g^x)^y secret",
      "P[A, B, C]");
  EXPECT_EQ(verdictOf(text), "attack");
  const std::string separate = edited(edited(text, "(g^z)^y", "(g^z)^w"), "C: new z", "C: new z\nB: new w");
  EXPECT_EQ(verdictOf(separate), "proved");
  EXPECT_EQ(verdictOf(edited(edited(separate, "new w", "reuse w"), "new y", "reuse y")), "attack");
}

TEST(Powers, ReusedExponentsLetARunBeReplayed) {
  const std::string text = signedExchange("B agrees injectively with A on K");
  EXPECT_EQ(verdictOf(text), "proved");
  EXPECT_EQ(verdictOf(reusing(text)), "attack");
}

TEST(Powers, AKeyThatIsSentUnderALongTermKeyHasNoForwardSecrecy) {
  const std::string text = edited(signedExchange("A keeps K secret after keys leak"),
                                  "A -> B: {\"i\", g^x, g^y, B}sk(A)", "A -> B: {(g^x)^y}k(A, B)");
  EXPECT_EQ(verdictOf(text), "attack");
  EXPECT_EQ(verdictOf(edited(text, " after keys leak", "")), "proved");
}

TEST(Powers, MethodsWithoutTheEquationProveNothingThatItBreaks) {
  const std::string text = protocolOf("A: new x; A -> B: g^x; B: new y; B -> A: g^y; goal g: A keeps (g^x)^y secret");
  EXPECT_EQ(verdictOf(text, invariantOnly), "unknown");
  EXPECT_EQ(verdictOf(text, firstOrderOnly), "unknown");
  EXPECT_EQ(verdictOf(text), "attack");
}

TEST(Steps, ACookieBuysWorkOnce) {
  const std::string text = cookie("each X marks work(_, n, m) follows own X sends 2(m, _) follows own X receives 1(n)");
  EXPECT_EQ(verdictOf(text), "proved");
  EXPECT_EQ(verdictOf(edited(text, "B: accept m once", "")), "attack");
  EXPECT_EQ(verdictOf(edited(text, "B: own K", "let K = \"known\"")), "attack");
}

TEST(Steps, WithoutOwnAReplayDoesNotCount) {
  const std::string text = edited(cookie("each X marks work(_, _, m) follows X sends 2(m, _)"), "B: accept m once", "");
  EXPECT_EQ(verdictOf(text), "proved");
  EXPECT_EQ(verdictOf(edited(text, "follows X", "follows own X")), "attack");
}

TEST(Steps, ASignatureIsCheckedOnlyAfterTheExpensiveStep) {
  EXPECT_EQ(verdictOf(cookie("each X marks admit(Y, n) follows own Y marks begin(n)")), "proved");
  const std::string early = cookie("each X marks work(Y, n, _) follows Y marks begin(n)");
  EXPECT_EQ(verdictOf(edited(early, " expensive", "")), "proved");
  EXPECT_EQ(verdictOf(early), "attack");
}

TEST(Steps, TheOrderOfAChainCounts) {
  const std::string start = "each X marks admit(Y, n) follows ";
  EXPECT_EQ(verdictOf(cookie(start + "X receives 1(n) follows Y marks begin(n)")), "proved");
  EXPECT_EQ(verdictOf(cookie(start + "Y marks begin(n) follows X receives 1(n)")), "attack");
  EXPECT_EQ(verdictOf(cookie(start + "(Y marks begin(n) and X receives 1(n))")), "proved");
}

TEST(Steps, NeverSpeaksOfDifferentRuns) {
  const std::string text = cookie("never X marks work(_, _, m) and X marks work(_, _, m)");
  EXPECT_EQ(verdictOf(text), "proved");
  EXPECT_EQ(verdictOf(edited(text, "B: accept m once", "")), "attack");
}

TEST(Steps, BadOnesAreRefused) {
  EXPECT_THAT(complaints(cookie("each X marks wrok follows X sends 2")), HasSubstr("did you mean 'work'"));
  EXPECT_THAT(complaints(cookie("each X marks work(n) follows X sends 2")), HasSubstr("has 3 fields, not 1"));
  EXPECT_THAT(complaints(cookie("each X marks work follows X sends 9")), HasSubstr("there is no message 9"));
  EXPECT_THAT(complaints(protocolOf("A: reuse x; A -> B: x")), HasSubstr("only as an exponent"));
  EXPECT_THAT(complaints(protocolOf("A: new n; A -> B: n; B: forget everything; A -> B: \"go\"; B -> A: n")),
              HasSubstr("it has forgotten n"));
}

TEST(Steps, NoneIsItsOwnCause) {
  EXPECT_THAT(complaints(protocolOf("A: new n; A -> B: n; goal g: each X sends 1(n) follows Y sends 1(n)")),
              HasSubstr("cannot follow itself"));
}

TEST(Steps, AreWrittenBackAsTheyWereRead) {
  for (const std::string goal :
       {"each X marks admit(Y, n) follows (own Y marks begin(n) and X sends 2 follows X receives 1) assuming Y honest",
        "never X marks work(_, _, m) and X receives 1(m)", "A stays anonymous to an eavesdropper",
        "A keeps n indistinguishable", "A can deny talking to B"})
    EXPECT_EQ(toString(valid(cookie(goal)).protocols[0].statements.back()), "goal g: " + goal);
}

TEST(Rules, MakeAValueEarlierIfTheReplacementNeedsIt) {
  const std::string text = protocolOf("A: new n; A -> B: n; B: new m; B -> A: m") +
                           "rule early[A, B](n, m) {\nmatch {\nA -> B: n\nB -> A: m\n}\n"
                           "into {\nA -> B: n\nB -> A: h(m)\nB -> A: m\n}\n}\nprotocol Q[A, B] = early(P)\n";
  EXPECT_EQ(toString(valid(text).protocols.back().statements[2]), "B: new m");
}

}  // namespace
}  // namespace pedigree::narrations
