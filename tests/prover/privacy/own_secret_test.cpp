// An agent's own secrets: who possesses them, and when they give their owner away.
#include <gmock/gmock.h>

#include "core/result/json.h"
#include "core/result/story.h"
#include "tests/support/proving.h"

namespace pedigree::narrations {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::Not;

std::string owning(const std::string& goal, const std::string& run = "B: new m; B -> A: {m}K") {
  return protocolOf("B: own K; " + run + "; goal g: " + goal);
}

std::string hidingOwner(const std::string& run) {
  return protocolOf("A: own a; A: new n; " + run + "; goal g: A stays anonymous");
}

TEST(OwnSecret, IsPossessedByItsOwnerAloneFromTheStart) {
  EXPECT_EQ(verdictOf(owning("not B possesses K")), "attack");
  EXPECT_EQ(verdictOf(owning("B possesses K")), "proved");
  EXPECT_EQ(verdictOf(owning("A possesses K")), "attack");
  EXPECT_EQ(verdictOf(owning("K is secret among B")), "proved");
  EXPECT_EQ(verdictOf(owning("K is secret among B", "B -> A: {K}pk(A)")), "attack");
}

TEST(OwnSecret, DoesNotHoldThePrivateKeyAsAPart) {
  EXPECT_EQ(verdictOf(owning("not B says sk(B)", "B -> A: h(K)")), "proved");
  EXPECT_EQ(verdictOf(owning("not B says sk(B)", "B -> A: h(K, sk(B))")), "attack");
}

TEST(OwnSecret, IsWrittenInOneWayInAStoryAndSurvivesStorage) {
  const std::string text = owning("B keeps K secret", "B -> A: K");
  const Protocol protocol = valid(text).protocols[0];
  const Result result = resultOf(text);
  const std::string story = toText(tellAttack(protocol, protocol.goals[0], result.attack.value()));
  EXPECT_THAT(story, AllOf(HasSubstr("sends K(Bob)"), HasSubstr("knows K(Bob)"), Not(HasSubstr("sk("))));
  const Result relayed = resultOf(owning("A keeps h(K) secret", "B -> A: {h(K)}sk(B)"));
  EXPECT_THAT(writeResult(relayed), HasSubstr(R"(["apply","K",["sk",)"));
  EXPECT_EQ(readResult(writeResult(relayed)), relayed);
}

TEST(OwnSecret, ThatShowsTheSameInAllRunsGivesItsOwnerAway) {
  for (const std::string shown :
       {"a", "g^a", "h(a)", "{\"id\"}a", "{a}pk(B)", "mac(a, B)", "h(n, g^a), n, {g^a, n}pk(B)"})
    EXPECT_EQ(verdictOf(hidingOwner("A -> B: " + shown + ", {A, n}pk(B)")), "attack") << shown;
  EXPECT_EQ(verdictOf(edited(hidingOwner("A -> B: g^a"), "anonymous", "anonymous to an eavesdropper")), "attack");
}

TEST(OwnSecret, ThatAnswersAChallengeGivesItsOwnerAway) {
  EXPECT_EQ(verdictOf(hidingOwner("B: new c; B -> A: c; A -> B: mac(a, c)")), "attack");
  EXPECT_EQ(verdictOf(hidingOwner("B: new c; B -> A: c; A -> B: mac(a, c, n), n")), "proved");
}

TEST(OwnSecret, ThatStaysOutOfSightDoesNot) {
  const std::string text = hidingOwner("A -> B: {A, g^a, n}pk(B)");
  EXPECT_EQ(verdictOf(text), "proved");
  EXPECT_THAT(verdictOf(edited(text, "goal g", "B -> A: h(g^a)\ngoal g")), testing::AnyOf("attack", "unknown"));
}

TEST(OwnSecret, ThatMakesCookiesIsTheHostsAndTheScopeSaysSo) {
  const std::string text =
      hidingOwner("A -> B: n, mac(a, n); A: forget everything; B -> A: n, mac(a, n); A -> B: \"ok\"");
  const Result result = resultOf(text);
  EXPECT_EQ(toString(result.verdict), "proved");
  EXPECT_THAT(result.scope, Contains(HasSubstr("a belongs to the host")));
  EXPECT_EQ(verdictOf(edited(text, "\"ok\"", "mac(a, n, \"ok\")")), "attack");
}

}  // namespace
}  // namespace pedigree::narrations
