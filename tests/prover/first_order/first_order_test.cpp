#include <gmock/gmock.h>

#include "core/theory/obligation/obligation.h"
#include "tests/support/proving.h"

namespace pedigree::narrations {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

std::string answering(const std::string& response, const std::string& spec = "") {
  return protocolOf("distinct A, B; A: new x; A -> B: x; B -> A: " + response + "; goal g: A authenticates B; " + spec);
}

const std::string mutual = protocolOf(
    "distinct A, B; A: new x; A -> B: x; B: new y; B -> A: y, mac(k(B -> A), x, y); A -> B: mac(k(A -> B), y); "
    "goal g: A authenticates B; goal b: B authenticates A");

// A session key that travels under `wrapping`, and then keys the response.
std::string withSessionKey(const std::string& wrapping) {
  return protocolOf("distinct A, B; A: new key K; A -> B: {A, B, K}" + wrapping +
                    "; B -> A: mac(K, A, B); goal g: A authenticates B");
}

TEST(FirstOrder, ProvesEachKindOfKeyedResponse) {
  for (const char* response :
       {"mac(k(B -> A), x)", "{x}sk(B)", "{x}k(B -> A)", "{B, x}k(A, B)", "{\"tag\", h(x)}sk(B)"}) {
    const Result result = resultOf(answering(response), firstOrderOnly);
    EXPECT_EQ(result.verdict, Verdict::Proved) << response;
    EXPECT_THAT(result.facts, testing::IsSupersetOf({"knowledge", "honesty_2", "unforgeable_origin"})) << response;
  }
}

TEST(FirstOrder, DoesNotProveABrokenResponse) {
  for (const char* response : {"mac(k(A, B), x)", "h(B, x)", "{x}pk(A)", "{B}sk(B)", "{x}k(A, B)", "mac(x, B)",
                               "mac(k(B -> A), x), k(B -> A)"}) {
    EXPECT_NE(verdictOf(answering(response), firstOrderOnly), "proved") << response;
    EXPECT_EQ(verdictOf(answering(response)), "attack") << response;
  }
}

TEST(FirstOrder, ProvesBothSidesOnlyOnceTheHalvesAreBound) {
  for (const char* goal : {"g", "b"}) {
    EXPECT_EQ(verdictOf(mutual, firstOrderOnly, goal), "proved");
    EXPECT_EQ(verdictOf(edited(mutual, "x, y)", "x)"), firstOrderOnly, goal), "unknown");
  }
}

TEST(FirstOrder, AFailedProofNamesTheActionThatItCannotAccountFor) {
  EXPECT_THAT(resultOf(answering("h(x)"), firstOrderOnly).explanation,
              HasSubstr("cannot show that B sent message 2 (h(x))"));
  EXPECT_THAT(resultOf(answering("{B}sk(B)"), firstOrderOnly).explanation,
              HasSubstr("cannot show that B received message 1 (x)"));
}

TEST(FirstOrder, EachStepOfAProofHasItsReasonsAndItsActions) {
  const Result result = resultOf(mutual, firstOrderOnly);
  ASSERT_EQ(result.proof.size(), 8U);
  for (const ProofStep& step : result.proof) {
    EXPECT_FALSE(step.facts.empty()) << step.sentence;
    EXPECT_FALSE(step.marks.empty()) << step.sentence;
  }
  EXPECT_THAT(result.proof[3].sentence, HasSubstr("rationality"));
  EXPECT_THAT(result.proof[3].facts, Contains("honesty_2"));
}

TEST(FirstOrder, AFactThatIsSwitchedOffIsNotUsed) {
  EXPECT_EQ(verdictOf(answering("{x}sk(B)", "without honesty_2"), firstOrderOnly), "unknown");
  EXPECT_EQ(verdictOf(answering("{x}sk(B)", "without private_keys"), firstOrderOnly), "unknown");
  EXPECT_THAT(complaints(answering("{x}sk(B)", "without honesty2")), HasSubstr("did you mean 'honesty_2'?"));
}

TEST(FirstOrder, TheTriggerCanBeOverridden) {
  const std::string response = "{x}sk(B), {B}sk(B)";
  EXPECT_EQ(verdictOf(answering(response, "trigger 2: {x}sk(B)"), firstOrderOnly), "proved");
  EXPECT_EQ(verdictOf(answering(response, "trigger 2: {B}sk(B)"), firstOrderOnly), "unknown");
  EXPECT_EQ(triggerChoices(valid(answering(response)).protocols.back(), 2).size(), 2U);
}

TEST(FirstOrder, AKeyThatHasToStaySecretIsAnOpenAssumptionUntilTheSearchProvesIt) {
  const Result alone = resultOf(withSessionKey("k(A -> B)"), firstOrderOnly);
  EXPECT_EQ(alone.verdict, Verdict::Conditional);
  EXPECT_THAT(alone.assumptions, ElementsAre("secret(K)"));
  const Result together = resultOf(withSessionKey("k(A -> B)"));
  EXPECT_EQ(together.verdict, Verdict::Proved);
  EXPECT_EQ(together.method, Method::FirstOrder);
}

TEST(FirstOrder, ASecretNonceMakesAPublicKeyEncryptionEvidence) {
  const std::string lowe = protocolOf(
      "A: new x; A -> B: {A, x}pk(B); B: new y; B -> A: {x, y, B}pk(A); A -> B: {y}pk(B); goal g: B authenticates A");
  const Result repaired = resultOf(lowe);
  EXPECT_EQ(repaired.verdict, Verdict::Proved);
  EXPECT_THAT(repaired.facts, Contains("secret_y"));
  EXPECT_EQ(verdictOf(edited(lowe, ", B}", "}")), "attack");
  EXPECT_EQ(verdictOf(edited(lowe, ", B}", "}"), firstOrderOnly), "unknown");
}

TEST(FirstOrder, ARefutedAssumptionComesWithTheRunThatBreaksIt) {
  const Result result =
      resultOf(protocolOf("distinct A, B; B: new key K; B -> A: {K}pk(A), mac(K, A, B); goal g: A authenticates B"));
  EXPECT_EQ(result.verdict, Verdict::Attack);
  const Result relayed =
      resultOf(protocolOf("distinct A, B; A: new x; A -> B: x; B: new key K; B -> A: {{K}pk(A), x, A, B}K, {K}pk(A); "
                          "goal g: A authenticates B"));
  EXPECT_EQ(relayed.verdict, Verdict::Attack);
  ASSERT_EQ(relayed.refutations.size(), 1U);
  EXPECT_EQ(relayed.refutations.front().assumption, "secret(K)");
}

TEST(FirstOrder, AUsersAssumptionMakesAResultConditionalOnlyIfItIsNeeded) {
  const Result needed = resultOf(answering("mac(k(A, B), x)", "assume rational: actor(origin(mac(k(A, B), x))) != A"));
  EXPECT_EQ(needed.verdict, Verdict::Conditional);
  EXPECT_THAT(needed.assumptions, ElementsAre("rational"));
  EXPECT_EQ(needed.refutations.size(), 1U);
  EXPECT_EQ(verdictOf(answering("{x}sk(B)", "assume idle: A != B")), "proved");
}

TEST(FirstOrder, ContradictoryPremisesAreReportedAndProveNothing) {
  const std::string spec = "predicate p(term); axiom yes: p(\"t\"); axiom no: not p(\"t\")";
  const Result result = resultOf(answering("h(x)", spec), firstOrderOnly);
  EXPECT_EQ(result.verdict, Verdict::Unknown);
  EXPECT_THAT(result.explanation, HasSubstr("contradictory, so they prove nothing: yes and no"));
  EXPECT_THAT(resultOf(answering("h(x)", "assume same: A = B"), firstOrderOnly).explanation,
              HasSubstr("contradictory"));
}

TEST(FirstOrder, AContradictionThatOnlyTheClaimsTermsBringOutIsReportedToo) {
  const std::string spec =
      "axiom yes: forall t: term [h(t)]. secret(h(t)); axiom no: forall t: term [h(t)]. not secret(h(t)); conjecture "
      "c: h(\"a\") = \"b\"";
  EXPECT_THAT(resultOf(answering("x", spec), {}, "c").explanation, HasSubstr("contradictory"));
}

TEST(FirstOrder, ALemmaIsUsedOnlyOnceItIsProvedAndIsNoBetterThanItsAxioms) {
  const std::string spec =
      "predicate p(term); predicate q(term); axiom one: p(\"t\"); lemma two: q(\"t\"); conjecture three: q(\"t\") or "
      "q(\"u\")";
  EXPECT_EQ(verdictOf(answering("h(x)", spec), {}, "three"), "unknown");
  const Result result =
      resultOf(answering("h(x)", spec + "; axiom link: forall m: term [p(m)]. p(m) implies q(m)"), {}, "three");
  EXPECT_EQ(result.verdict, Verdict::Conditional);
  EXPECT_THAT(result.assumptions, testing::UnorderedElementsAre("one", "link"));
}

TEST(FirstOrder, ATrueConjectureIsProvedAndAFalseOneIsNot) {
  const std::string conjecture =
      "conjecture c: forall b: agent, n: nonce, e: action. honest(b) and receive(e, b, {n}sk(b)) implies exists d: "
      "action. receive(d, b, n)";
  EXPECT_EQ(verdictOf(answering("{x}sk(B)", conjecture), {}, "c"), "proved");
  EXPECT_EQ(verdictOf(answering("{x}sk(B)", edited(conjecture, "honest(b) and ", "")), {}, "c"), "unknown");
}

TEST(FirstOrder, UsersNamesDoNotMixWithGeneratedOnes) {
  const std::string text = protocolOf(
      "sender: new send2; sender -> first: send2; first -> sender: {send2}sk(first); goal g: sender authenticates "
      "first",
      "P[sender, first]");
  EXPECT_EQ(verdictOf(text, firstOrderOnly), "proved");
  EXPECT_EQ(verdictOf(edited(text, "{send2}sk", "{first}sk"), firstOrderOnly), "unknown");
}

}  // namespace
}  // namespace pedigree::narrations
