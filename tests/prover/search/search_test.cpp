// Each proof here has a twin that is slightly broken and is attacked.
#include <gmock/gmock.h>

#include "core/spdl/reader.h"
#include "tests/support/proving.h"

namespace pedigree::narrations {
namespace {

void expectProvedButNotWith(const std::string& text, const std::string& part, const std::string& replacement) {
  EXPECT_EQ(verdictOf(text, searchOnly), "proved") << text;
  EXPECT_EQ(verdictOf(edited(text, part, replacement), searchOnly), "attack") << text << " with " << replacement;
}

const std::string lowe = "A: new x; A -> B: {A, x}pk(B); B: new y; B -> A: {x, y, B}pk(A); A -> B: {y}pk(B);";

TEST(Search, ProvesEachKindOfGoalForLowesRepairAndAttacksItWithoutTheName) {
  for (const char* goal :
       {"B keeps y secret", "B agrees with A on x, y", "B agrees injectively with A on x", "B authenticates A"}) {
    expectProvedButNotWith(protocolOf(lowe + "goal g: " + goal), "{x, y, B}", "{x, y}");
  }
}

TEST(Search, AnAttackHasTheFewestRuns) {
  EXPECT_EQ(resultOf(protocolOf(edited(lowe, ", B}", "}") + "goal g: B keeps y secret")).attack.value().runs.size(),
            2U);
  EXPECT_EQ(resultOf(protocolOf("A: new x; A -> B: {x}pk(B); goal g: B keeps x secret")).attack.value().runs.size(),
            1U);
}

TEST(Search, ASharedKeyIsTheSameInBothDirections) {
  expectProvedButNotWith(
      protocolOf("distinct A, B; A: new x; A -> B: x; B -> A: {x}k(B -> A); goal g: A agrees with B on x"), "k(B -> A)",
      "k(A, B)");
}

TEST(Search, AnAgentMayTalkToItselfUnlessTheRolesAreDistinct) {
  expectProvedButNotWith(
      protocolOf("distinct A, B; A: new x; A -> B: {x, A}k(A, B); B -> A: {x, B}k(A, B); goal g: A agrees with B on x"),
      "distinct A, B", "");
}

TEST(Search, TheDrawnOrderCounts) {
  expectProvedButNotWith(protocolOf("A: new x; A -> B: x; B -> A: {x}sk(B); goal g: A authenticates B"),
                         ": x\n B -> A: {x}", ": A\n B -> A: {A}");
}

TEST(Search, AReplayBreaksOnlyInjectiveAgreement) {
  expectProvedButNotWith(protocolOf("A: new x; A -> B: {B, x}sk(A); goal g: B agrees with A on x"), "agrees",
                         "agrees injectively");
}

TEST(Search, InjectivityCanComeThroughAServer) {
  expectProvedButNotWith(
      protocolOf(
          R"(distinct A, B, S; B: new n; B -> S: n; S: new key K; S -> A: {"a", B, K}k(S -> A), {"b", A, K, n}k(S -> B);
      A -> B: {"b", A, K, n}k(S -> B), {"c"}K; goal g: B agrees injectively with A on K)",
          "P[A, B, S]"),
      "K, n}", "K}");
}

TEST(Search, KeysThatLeakLaterOpenOldMessagesButSignNoNewOnes) {
  expectProvedButNotWith(protocolOf("A: new x; A -> B: {x}pk(B); goal g: A keeps x secret"), "secret",
                         "secret after keys leak");
  expectProvedButNotWith(protocolOf("A: new x; A -> B: {h(x)}sk(A); goal g: A keeps x secret after keys leak"),
                         "{h(x)}sk(A)", "{x}k(A, B)");
}

TEST(Search, ATicketDoesNotRuleOutAProof) {
  expectProvedButNotWith(protocolOf(R"(distinct A, B, S; A: new x; A -> S: A, B, x; S: new key K; let T = {K, A}k(B, S);
      S -> A: {x, B, K, T}k(A, S); A -> B: T; goal g: A keeps K secret)",
                                    "P[A, B, S]"),
                         "{x, B, K, T}", "{x, K, T}");
}

TEST(Search, ASecretCanComeOutOfAnOpaqueMessageThatARoleUnwraps) {
  // B takes off one layer of whatever it is given, and cannot see that the secret was all there was under it.
  expectProvedButNotWith(
      protocolOf(R"(A: new x, y; A -> B: {"one", x}k(A -> B); A -> B: {"two", h(y)}k(A -> B); B -> A: h(y);
      goal g: A keeps x secret)"),
      "\"two\"", "\"one\"");
}

TEST(Search, ALateCheckBindsWhatCameBefore) {
  expectProvedButNotWith(protocolOf("A: new x; A -> B: {B, h(x)}sk(A); A -> B: x; goal g: B agrees with A on h(x)"),
                         "{B, h(x)}", "{h(x)}");
}

TEST(Search, AnOpaqueKeyIsNoWayToOpenAPublicKeyEncryption) {
  expectProvedButNotWith(
      protocolOf("A: new s, n, m; A -> B: {s}pk(A), h(n), {m}h(n); B -> A: m; goal g: A keeps s secret"), "{s}pk(A)",
      "{s}h(n)");
}

TEST(Search, TermsThatDoubleWithEachRunEndTheSearch) {
  const Library library = readSpdl(R"(protocol p(I, R) { role I { } role R { fresh n: Nonce; var T: Ticket;
      recv_!1(I, R, {T}k(I, R)); send_!2(R, I, {T, T}k(I, R)); claim(R, Secret, n); } })",
                                   "p.spdl");
  const Result result = resultsOf(library, {{0, 0}}, {.timeLimit = 600}).front();
  EXPECT_NE(result.verdict, Verdict::Proved);
  EXPECT_FALSE(result.isInterrupted);
}

TEST(Search, TheInverseOfAVariableFunctionIsNotGuessed) {
  const Library library =
      readSpdl(R"(const pk2: Function; secret sk2: Function; inversekeyfunctions(pk2, sk2); secret s;
      protocol p(I, R) { role I { send_1(I, R, {sk2}s); }
      role R { var F: Function; fresh n: Nonce; recv_1(I, R, {F}s); send_!2(R, I, {n}F(R)); claim(R, Secret, n); } })",
               "p.spdl");
  ASSERT_TRUE(library.protocols.front().isValid);
  EXPECT_NE(resultsOf(library, {{0, 0}}).front().verdict, Verdict::Proved);
}

TEST(Search, NothingIsProvedWhereAnSpdlKeyCouldBeAnAgentsAfterAll) {
  const std::string model =
      R"(protocol p(I, R) { role I { fresh n: Nonce; send_!1(I, R, {n}pk(R)); claim(I, Secret, n); }
      role R { var F: Function; var X, Y: Nonce; recv_!2(I, R, F, X, {Y}pk(X)); send_!3(R, I, Y); } })";
  EXPECT_EQ(resultsOf(readSpdl(model, "p.spdl"), {{0, 0}}).front().verdict, Verdict::Proved);
  EXPECT_NE(resultsOf(readSpdl(model, "p.spdl"), {{0, 0}}, {.untyped = true}).front().verdict, Verdict::Proved);
  EXPECT_NE(resultsOf(readSpdl(edited(model, "pk(X)", "F(R)"), "p.spdl"), {{0, 0}}).front().verdict, Verdict::Proved);
}

TEST(Search, AnSpdlModelThatGivesSharedKeysAnInverseIsNotProved) {
  const Library library = readSpdl(R"(const g: Function; inversekeyfunctions(k, g);
      protocol p(I, R) { role I { fresh s: Nonce; send_!1(I, R, {s}k(I, R)); claim(I, Secret, s); } role R { } })",
                                   "p.spdl");
  ASSERT_TRUE(library.protocols.front().isValid);
  EXPECT_THAT(library.diagnostics.at(0).message, testing::HasSubstr("inverse function"));
  EXPECT_NE(resultsOf(library, {{0, 0}}).front().verdict, Verdict::Proved);
}

TEST(Search, ATrustedRoleIsNeverTheAttacker) {
  expectProvedButNotWith(
      protocolOf("trusted S; A: new x; A -> B: {x, A}k(A -> B); B -> S: {x}pk(S); goal g: A keeps x secret",
                 "P[A, B, S]"),
      "trusted S", "");
}

TEST(Search, UntypedMatchingFindsATypeFlaw) {
  const std::string text = protocolOf(
      R"(A: new x; A -> B: x, {x, A, B}k(A -> B); B: new key K; B -> A: {x, K}k(A -> B); goal g: A keeps K secret)");
  EXPECT_EQ(verdictOf(text), "proved");
  EXPECT_EQ(verdictOf(text, {.untyped = true}), "attack");
}

TEST(Search, ACutOffSearchIsBoundedAndSaysHowFar) {
  const std::string text = protocolOf(edited(lowe, ", B}", "}") + "goal g: B keeps y secret");
  const Result result = resultOf(text, {.method = Method::Search, .maxRuns = 1});
  EXPECT_EQ(result.verdict, Verdict::Bounded);
  EXPECT_EQ(result.bound, 1U);
}

TEST(Search, DiffieHellmanIsNeverCalledProved) {
  EXPECT_THAT(verdictOf(protocolOf("A: new x; A -> B: g^x; B: new y; B -> A: g^y; goal g: A keeps (g^x)^y secret")),
              testing::AnyOf("unknown", "attack"));
}

}  // namespace
}  // namespace pedigree::narrations
