// Timestamps, replay caches and leaks in the search. Each proof has a slightly broken twin.
#include <gmock/gmock.h>

#include "prover/replay/replay.h"
#include "tests/support/proving.h"

namespace pedigree::narrations {
namespace {

using testing::HasSubstr;

std::string stamped(const std::string& goal) {
  return protocolOf(
      "lifetime L, M; A: new key K; A: new time T; A -> B: {K, T}k(A -> B); B: new n; B -> A: n; A -> B: {n}K;"
      "B: accept K once; B: accept T within L; leak K after T + L; goal g: " +
      goal);
}

const std::string confirmed = stamped("B agrees with A on K, n");

TEST(Time, AKeyThatLeaksAfterItsLifetimeDoesNoHarmToARoleThatChecksIt) {
  EXPECT_EQ(verdictOf(confirmed, searchOnly), "proved");
  EXPECT_EQ(verdictOf(edited(confirmed, "B: accept T within L", ""), searchOnly), "attack");
  EXPECT_EQ(verdictOf(edited(confirmed, "within L", "within M"), searchOnly), "attack");
  EXPECT_EQ(verdictOf(edited(confirmed, " after T + L", ""), searchOnly), "attack");
  EXPECT_EQ(verdictOf(edited(confirmed, "{K, T}k(A -> B)", "{K}k(A -> B), T"), searchOnly), "attack");
}

TEST(Time, TheKeyCanLeakAfterAnEarlyCheck) {
  const std::string late = edited(confirmed, "B: accept T within L", "");
  EXPECT_EQ(verdictOf(edited(late, "B: new n", "B: accept T within L\nB: new n"), searchOnly), "attack");
}

TEST(Time, ALeakedKeyIsNoSecretUnlessTheGoalExcusesIt) {
  EXPECT_EQ(verdictOf(stamped("B keeps K secret"), searchOnly), "attack");
  const std::string excused = stamped("B keeps K secret unless K leaks");
  EXPECT_EQ(verdictOf(excused, searchOnly), "proved");
  EXPECT_EQ(verdictOf(edited(excused, "{n}K", "{n}K, K"), searchOnly), "attack");
  EXPECT_EQ(verdictOf(edited(excused, "unless K", "unless n"), searchOnly), "attack");
}

TEST(Time, ALeakDoesNotCountAsARun) {
  const std::string text = protocolOf("A: new key K; A -> B: {K}k(A -> B); leak K; goal g: B keeps K secret");
  EXPECT_THAT(resultOf(text, {.maxRuns = 2}).explanation, HasSubstr("an attack with 2 runs"));
}

TEST(Time, AnOpaqueKeyDoesNotOpenAChannel) {
  const std::string text = protocolOf(
      "A: new S, N, M; A ->* B: S; A -> C: h(N); A -> C: {M}h(N); C -> A: M; goal g: A keeps S secret", "P[A, B, C]");
  EXPECT_EQ(verdictOf(text), "proved");
}

TEST(Time, AValueThatIsNeverSentCanLeak) {
  const std::string text = protocolOf("A: new key K; A -> B: h(K); goal g: A keeps K secret");
  EXPECT_EQ(verdictOf(text), "proved");
  EXPECT_EQ(verdictOf(edited(text, "goal", "leak K\ngoal")), "attack");
}

TEST(Time, ATimestampIsNeitherSecretNorUnique) {
  const std::string text = protocolOf("A: new time T; A -> B: {T}k(A -> B); goal g: A keeps T secret");
  EXPECT_EQ(verdictOf(text), "attack");
  EXPECT_EQ(verdictOf(edited(text, "keeps T secret", "finds T fresh")), "attack");
  EXPECT_EQ(verdictOf(edited(edited(text, "keeps T secret", "finds T fresh"), "new time", "new")), "proved");
}

TEST(Time, ACacheMakesAnAgreementInjectiveAndAKeyFresh) {
  for (const std::string goal : {"B agrees injectively with A on K", "B finds K fresh"}) {
    const std::string text =
        protocolOf("A: new key K; A: new x; A -> B: {K}k(A -> B), x; B: accept K once; goal g: " + goal);
    EXPECT_EQ(verdictOf(text, searchOnly), "proved");
    EXPECT_EQ(verdictOf(edited(text, "B: accept K once", ""), searchOnly), "attack");
    EXPECT_EQ(verdictOf(edited(text, "accept K once", "accept K, x once"), searchOnly), "attack");
  }
}

TEST(Time, EachAgentHasItsOwnCache) {
  const std::string text = protocolOf("A: new x; A -> B: {x, B}sk(A); B: accept x once; goal g: B finds x fresh");
  EXPECT_EQ(verdictOf(text, searchOnly), "attack");
}

TEST(Time, ACheckedTimestampMakesAKeyRecent) {
  const std::string text = stamped("B finds K recent within L");
  EXPECT_EQ(verdictOf(text, searchOnly), "proved");
  EXPECT_EQ(verdictOf(edited(text, "recent within L", "recent within M"), searchOnly), "attack");
  EXPECT_EQ(verdictOf(edited(text, "B: accept T within L", ""), searchOnly), "attack");
  EXPECT_EQ(verdictOf(edited(text, "A: new time T", "A -> B: {K}pk(B)\nA: new time T"), searchOnly), "attack");
}

TEST(Time, AGoalAssumesOnlyTheHonestyThatItStates) {
  const std::string text = protocolOf(
      "A: new x; A -> S: {x, B}k(A -> S); S -> B: {x, A, A}k(S -> B); goal g: B agrees with A on x", "P[A, B, S]");
  EXPECT_EQ(verdictOf(text), "proved");
  EXPECT_EQ(verdictOf(edited(text, "A on x", "A on x assuming A, B honest")), "attack");
  EXPECT_EQ(verdictOf(edited(text, "A on x", "S on x, A assuming B, S honest")), "proved");
}

TEST(Time, AnInstanceThatAddsALeakDoesNotInherit) {
  const std::string parent = protocolOf("A: new key K; A -> B: {K}k(A -> B); goal g: B keeps K secret");
  EXPECT_EQ(verdictOf(parent + "protocol Q[A, B] = P[A, B] {\nleak K\n}"), "attack");
}

class TimedAttack : public testing::Test {
 protected:
  [[nodiscard]] std::string judgement() const {
    return flawInAttack(protocol, protocol.goals[0], trace).value_or("accepted");
  }

  std::string text = edited(confirmed, "within L", "within M");
  Protocol protocol = valid(text).protocols.back();
  Trace trace = resultOf(text).attack.value_or(Trace{});
};

TEST_F(TimedAttack, ItNeedsTheKeyToHaveExpired) {
  EXPECT_EQ(judgement(), "accepted");
  trace.lifetimes.at("L") = trace.clock.back() + 1;
  EXPECT_THAT(judgement(), HasSubstr("waits until T is as old as L"));
}

TEST_F(TimedAttack, ItNeedsTheTimestampToBeYoung) {
  trace.lifetimes.at("M") = trace.lifetimes.at("L");
  EXPECT_THAT(judgement(), HasSubstr("checks that T is younger than M"));
}

TEST_F(TimedAttack, AStampIsTheTimeOnTheClock) {
  for (std::int64_t& time : trace.clock) ++time;
  EXPECT_THAT(judgement(), HasSubstr("reads T from the clock"));
}

TEST_F(TimedAttack, TheClockDoesNotGoBack) {
  trace.clock.back() = 0;
  EXPECT_EQ(judgement(), "the clock goes back");
}

TEST(Time, TheReplayCheckerKeepsTheCache) {
  const std::string text = protocolOf("A: new x; A -> B: {x}k(A -> B); B: accept B, x once; goal g: B finds x fresh");
  const Protocol cached = valid(text).protocols.back();
  const std::string other = edited(text, "B: accept B, x once", "B: new y\nB: accept y once");
  Trace trace = resultOf(other).attack.value_or(Trace{});
  std::erase_if(trace.atoms, [](const Atom& atom) { return atom.name.starts_with("y"); });
  for (Trace::Run& run : trace.runs) run.values.erase("y");
  EXPECT_THAT(flawInAttack(cached, cached.goals[0], trace).value_or(""), HasSubstr("has not accepted B, x before"));
}

}  // namespace
}  // namespace pedigree::narrations
