// Privacy and deniability. For each probe there is a protocol that only it keeps from being proved.
#include <gmock/gmock.h>

#include "prover/replay/replay.h"
#include "tests/support/proving.h"

namespace pedigree::narrations {
namespace {

using testing::HasSubstr;

std::string hiding(const std::string& run, const std::string& head = "P[A, B]") {
  return protocolOf(run + "; goal g: A stays anonymous", head);
}

std::string overheard(const std::string& text) {
  return edited(text, "anonymous", "anonymous to an eavesdropper");
}

std::string evidenceOf(const std::string& text) {
  const Result result = resultOf(text);
  return result.verdict == Verdict::Attack && result.attack ? result.attack->evidence : toString(result.verdict);
}

std::string transported(const std::string& rest, const std::string& value = "K") {
  return protocolOf("A: new key K; A: new salt; A -> B: {A, K, salt}pk(B); " + rest + "; goal g: A keeps " + value +
                    " indistinguishable");
}

TEST(Anonymity, NeedsTheNameOutOfSight) {
  EXPECT_EQ(verdictOf(hiding("A: new n; A -> B: {A, n}pk(B)")), "proved");
  EXPECT_THAT(evidenceOf(hiding("A: new n; A -> B: A, {n}pk(B)")), HasSubstr("whether w1.1 = "));
  EXPECT_THAT(evidenceOf(hiding("A: new n; A -> B: pk(A), {n}pk(B)")), HasSubstr("whether w1.1 = pk("));
}

TEST(Anonymity, IsLostThroughASharedKeyInEitherSpelling) {
  const std::string echo =
      hiding("trusted S; A: new n; A -> S: {{n}k(S, A), A}pk(S); C: new m; C -> S: {{m}k(C, S), C}pk(S); S -> C: C",
             "P[A, C, S]");
  EXPECT_EQ(verdictOf(echo), "attack");
  EXPECT_EQ(verdictOf(edited(echo, "k(S, A)", "k(A, S)")), "attack");
  EXPECT_EQ(verdictOf(edited(echo, "S -> C: C", "")), "proved");
}

TEST(Anonymity, IsDecidedWithoutCryptographyButNotOnAChannel) {
  EXPECT_EQ(verdictOf(hiding("A: new n; A -> B: n")), "proved");
  EXPECT_EQ(verdictOf(hiding("A: new n; A -> B: n, A")), "attack");
  EXPECT_EQ(verdictOf(hiding("A: new n; A ->* B: n, A")), "unknown");
}

TEST(Eavesdropper, SeesNoSessionThatACacheWouldRefuse) {
  const std::string mutual = protocolOf(
      "distinct A, B; A -> B: \"hi\"; B: accept k(A, B) once; A: accept k(A, B) once; B -> A: h(k(B -> A));"
      "goal g: A keeps h(k(A -> B)) indistinguishable to an eavesdropper");
  EXPECT_EQ(verdictOf(mutual), "unknown");
  EXPECT_EQ(verdictOf(edited(mutual, "A: accept k(A, B) once", "")), "unknown");
  EXPECT_EQ(verdictOf(edited(edited(mutual, "A: accept k(A, B) once", ""), "B: accept k(A, B) once", "")), "attack");
}

TEST(Anonymity, IsLostToAGuessWithoutASecretNonce) {
  EXPECT_THAT(evidenceOf(hiding("A -> B: {A}pk(B)")), HasSubstr("whether w1 = {"));
  EXPECT_THAT(evidenceOf(hiding("A: new n; A -> B: n, h(A, n)")), HasSubstr("whether w1.2 = h("));
  EXPECT_EQ(verdictOf(hiding("A: new n; A -> B: {n}pk(B), h(A, n)")), "proved");
}

TEST(Anonymity, IsLostToAnOrdinaryRunThatSendsTheSame) {
  EXPECT_THAT(evidenceOf(hiding("A -> B: {\"hello\"}k(A, B)")), HasSubstr("whether w2 = w1"));
  EXPECT_EQ(verdictOf(hiding("A: new n; A -> B: {\"hello\", n}k(A, B)")), "proved");
}

TEST(Anonymity, IsLostToASignatureInSight) {
  EXPECT_THAT(evidenceOf(hiding("A: new n; A -> B: {n}sk(A)")), HasSubstr("whether open(w1, pk("));
  EXPECT_EQ(verdictOf(hiding("A: new n; A -> B: {{n}sk(A)}pk(B)")), "proved");
}

TEST(Anonymity, IsLostToARunThatAnswersOnlyItsOwnName) {
  const std::string text = hiding("B: new n; B -> A: {n}pk(A); A -> B: \"mine\"");
  EXPECT_THAT(evidenceOf(text), HasSubstr("stays silent"));
  EXPECT_EQ(verdictOf(overheard(text)), "proved");
}

TEST(Anonymity, IsLostToAPartnerThatExpectsAName) {
  EXPECT_THAT(evidenceOf(hiding("A: new n; A -> B: {n}k(A, B); B -> A: \"ok\"")), HasSubstr("stays silent"));
  EXPECT_EQ(verdictOf(hiding("A: new n; A -> B: {A, n}pk(B); B -> A: \"ok\"")), "proved");
}

TEST(Anonymity, IsNotProvedWhereACacheComparesNames) {
  const std::string text = hiding("A: new n; A -> B: {A, n}pk(B); B: accept A once; B -> A: \"ok\"");
  EXPECT_NE(verdictOf(text), "proved");
  EXPECT_EQ(verdictOf(edited(text, "accept A once", "accept n once")), "proved");
}

TEST(Anonymity, IsNotProvedWhereAnUnreadPartCanBeTheName) {
  const std::string text = hiding(
      "A: new n, m; A -> B: {n, A}pk(B); A -> B: {m, h(n, m, k(A, A))}pk(B);"
      "B -> A: h(h(n, m, k(A, A)), \"x\")");
  EXPECT_NE(verdictOf(text), "proved");
  EXPECT_NE(verdictOf(text), "bounded");
}

TEST(Anonymity, AnActiveAttackerGetsWhatAnEavesdropperDoesNot) {
  const std::string text = hiding("B: new y; B -> A: g^y; A: new x; A -> B: g^x, {A}h((g^y)^x)");
  EXPECT_THAT(evidenceOf(text), HasSubstr("}h(w1.1^e"));
  EXPECT_EQ(verdictOf(overheard(text)), "proved");
  EXPECT_THAT(evidenceOf(overheard(edited(text, "h((g^y)^x)", "h(g^y, g^x)"))), HasSubstr("}h(w1, w2.1)"));
}

TEST(Anonymity, AnAttackIsAnExecutionOfTheProtocolAsDrawn) {
  const std::string text = hiding("distinct A, B; B: new n; B -> A: n; A -> B: h(A, n)");
  for (const std::string& variant : {text, overheard(text)}) {
    const Library library = valid(variant);
    const Trace trace = resultOf(variant).attack.value_or(Trace{});
    EXPECT_EQ(flawInWitness(library.protocols[0], {.honest = {"A"}}, trace), std::nullopt);
  }
}

TEST(Anonymity, IsOnlyBoundedWhenTheSearchIsCutShort) {
  const std::string text = hiding("A -> B: {\"hello\"}k(A, B)");
  const Result result = resultOf(text, {.maxRuns = 1});
  EXPECT_EQ(toString(result.verdict), "bounded");
  EXPECT_EQ(result.bound, 1);
  EXPECT_EQ(verdictOf(text, {.maxRuns = 2}), "attack");
}

TEST(Indistinguishability, IsLostOnceTheKeyIsUsed) {
  EXPECT_EQ(verdictOf(transported("B -> A: \"ok\"")), "proved");
  EXPECT_THAT(evidenceOf(transported("B -> A: {\"ok\"}K")), HasSubstr("w2 = {\"ok\"}test"));
  EXPECT_THAT(evidenceOf(transported("B -> A: h(K)")), HasSubstr("= h(test)"));
  EXPECT_THAT(evidenceOf(transported("B -> A: K")), HasSubstr("test"));
  EXPECT_THAT(evidenceOf(edited(transported("B -> A: \"ok\""), ", salt}", "}")), HasSubstr(", test}pk("));
}

TEST(Indistinguishability, HoldsOfAKeyThatIsDerivedForThePurpose) {
  EXPECT_EQ(verdictOf(transported("B -> A: {\"ok\"}h(K, \"e\")", "h(K, \"v\")")), "proved");
  EXPECT_EQ(verdictOf(transported("B -> A: {\"ok\"}h(K, \"v\")", "h(K, \"v\")")), "attack");
}

TEST(Indistinguishability, IsLostToARunThatTriesTheValueOut) {
  const std::string text = protocolOf(
      "A: new n; A -> B: {n}k(A -> B); C: new m; C -> B: m; B -> C: h(m, k(B, B)); A -> B: h(n, k(A -> B));"
      "goal g: A keeps n indistinguishable",
      "P[A, B, C]");
  EXPECT_EQ(verdictOf(text), "proved");
  EXPECT_EQ(verdictOf(edited(text, "h(m, k(B, B))", "h(m, k(A -> B))")), "attack");
}

TEST(Indistinguishability, OfAPowerNeedsBothHalvesToBeAuthentic) {
  const std::string text = protocolOf(
      "A: new x; A -> B: g^x; B: new y; B -> A: {g^y, \"r\", g^x, A}sk(B); goal g: A keeps (g^x)^y indistinguishable");
  EXPECT_EQ(verdictOf(text), "proved");
  const std::string bare = edited(text, "{g^y, \"r\", g^x, A}sk(B)", "g^y");
  EXPECT_EQ(verdictOf(bare), "attack");
  EXPECT_EQ(verdictOf(edited(bare, "indistinguishable", "indistinguishable to an eavesdropper")), "proved");
}

TEST(Privacy, SaysWhatItDoesNotDecide) {
  const std::string text = hiding("A: new n; A -> B: {A, n}pk(B)");
  EXPECT_THAT(resultOf(edited(text, "goal g", "leak n\ngoal g")).explanation, HasSubstr("not decided with leaks"));
  EXPECT_EQ(verdictOf(text, {.untyped = true}), "unknown");
  EXPECT_EQ(verdictOf(text, invariantOnly), "unknown");
  EXPECT_EQ(verdictOf(text, firstOrderOnly), "unknown");
  EXPECT_EQ(verdictOf(transported("B -> A: \"ok\"", "{K}pk(B)")), "unknown");
}

TEST(Privacy, IsNotInheritedByAnInstanceThatLosesIt) {
  const std::string text = hiding("A: new n; A -> B: {A, n}pk(B)") + "protocol Q[A, B] = reverse(P)\n" +
                           "rule show[A, B](m) {\nmatch {\nA -> B: m\n}\ninto {\nA -> B: A, m\n}\n}\n"
                           "protocol R[A, B] = show(P)\n";
  EXPECT_EQ(verdictOf(text, {}, "Q.g"), "proved");
  EXPECT_EQ(verdictOf(text, {}, "R.g"), "attack");
}

std::string answered(const std::string& answer) {
  return protocolOf("B: new n; B -> A: n; A -> B: " + answer + "; goal g: A can deny talking to B");
}

TEST(Deniability, IsLostByNamingThePeerUnderASignature) {
  EXPECT_EQ(verdictOf(answered("{n}sk(A)")), "proved");
  EXPECT_THAT(evidenceOf(answered("{n, B}sk(A)")), HasSubstr("messages up to 2"));
  EXPECT_EQ(verdictOf(answered("{h(n, k(A, B))}sk(A)")), "attack");
}

TEST(Deniability, HoldsOfWhatThePeerCouldMakeItself) {
  EXPECT_THAT(resultOf(answered("mac(k(A, B), n, B)")).explanation, HasSubstr("with 0 runs"));
  EXPECT_EQ(verdictOf(answered("{{n}sk(A), B}pk(B)")), "proved");
}

}  // namespace
}  // namespace pedigree::narrations
