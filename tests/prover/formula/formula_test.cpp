// Goals that are formulas about stages. Each way to a proof has a slightly broken twin.
#include <gmock/gmock.h>

#include "core/text/bundled.h"
#include "prover/replay/replay.h"
#include "tests/support/proving.h"

namespace pedigree::narrations {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsSupersetOf;

std::string challenged(const std::string& formula) {
  return protocolOf("distinct A, B; A: new n; A -> B: {n, A}pk(B); B -> A: {n, B}pk(A); goal g: " + formula);
}

std::string afterReply(const std::string& conclusion) {
  return challenged(
      "forall i, j: stage. A says new n at i and A sends {n, A}pk(B) at i and "
      "A receives {n, B}pk(A) at j implies " +
      conclusion);
}

std::string inClear(const std::string& text) {
  return edited(text, "{n, A}pk(B)", "n, A");
}

Result lesson(const std::string& goal) {
  return resultOf(std::string(bundledText("derivations/knowledge.pdg").value()), {}, goal);
}

TEST(Formula, AValueIsSecretAmongExactlyThoseWhoPossessIt) {
  const std::string text = afterReply("henceforth (n is secret among A, B) at j");
  EXPECT_EQ(verdictOf(text), "proved");
  EXPECT_EQ(verdictOf(inClear(text)), "attack");
  EXPECT_EQ(verdictOf(edited(text, "among A, B", "among A")), "attack");
  EXPECT_EQ(verdictOf(edited(text, "among A, B) at j", "among A, B) at i")), "attack");
}

TEST(Formula, HenceforthReachesPastTheLastPremise) {
  const std::string late = edited(afterReply("henceforth (not attacker possesses n) at j"), "goal", "A -> B: n\ngoal");
  EXPECT_EQ(verdictOf(late), "attack");
  EXPECT_EQ(verdictOf(edited(edited(late, "henceforth", ""), "forall i, j: stage.",
                             "forall i, j: stage. not (exists l: stage. l < j and A sends n at l) and")),
            "proved");
}

TEST(Formula, EachEventCanBeConcluded) {
  for (const char* event : {"B receives {n, A}pk(B)", "B sees n", "B sends {n, B}pk(A)", "B says n", "B possesses n"}) {
    const std::string text = afterReply(std::string("exists l: stage. i < l < j and ") + event + " at l");
    EXPECT_EQ(verdictOf(text), "proved") << event;
    EXPECT_EQ(verdictOf(inClear(text)), "attack") << event;
    EXPECT_EQ(verdictOf(edited(text, "i < l < j", "l < i")), "attack") << event;
  }
}

TEST(Formula, OnlyTheMakerOriginatesAValue) {
  EXPECT_EQ(verdictOf(afterReply("A originates n at i")), "proved");
  EXPECT_EQ(verdictOf(afterReply("exists l: stage. B originates n at l")), "attack");
  EXPECT_EQ(verdictOf(afterReply("forall X: agent, l: stage. X originates n at l implies X = A and l = i")), "proved");
}

TEST(Formula, StagesAreOrderedStrictlyOrNot) {
  EXPECT_EQ(verdictOf(afterReply("i < j")), "proved");
  EXPECT_EQ(verdictOf(afterReply("j <= i")), "attack");
  EXPECT_EQ(verdictOf(afterReply("exists l: stage. l <= i and A sends {n, A}pk(B) at l")), "proved");
  EXPECT_EQ(verdictOf(afterReply("exists l: stage. l < i and A sends {n, A}pk(B) at l")), "attack");
}

TEST(Formula, AQuantifiedAgentMayBeDishonest) {
  const std::string text = challenged(
      "forall X: agent, i: stage. A sends {n, A}pk(X) at i and A says new n at i and X is honest "
      "implies not attacker possesses n");
  EXPECT_EQ(verdictOf(text), "proved");
  EXPECT_EQ(verdictOf(edited(text, " and X is honest", "")), "attack");
}

TEST(Formula, AnAgentPossessesWhatItCanOpenThoughItsRoleDoesNotLook) {
  const std::string text = protocolOf(
      "distinct A, B, C; A: new n; A -> B: {n}pk(C); B -> C: {n}pk(C);"
      "goal g: forall i: stage. A says new n at i and A sends {n}pk(C) at i and B != A and B != C implies "
      "not B possesses n",
      "P[A, B, C]");
  EXPECT_EQ(verdictOf(text), "proved");
  EXPECT_EQ(verdictOf(edited(text, "not B possesses", "not C possesses")), "attack");
}

TEST(Formula, PremisesThatAreNeverTrueMakeItVacuous) {
  EXPECT_EQ(verdictOf(challenged("forall i: stage. A sends n at i implies attacker possesses sk(A) at i")), "vacuous");
  EXPECT_EQ(verdictOf(afterReply("j < i implies A sends n at j")), "vacuous");
}

TEST(Knows, WhatFollowsFromItsOwnMessages) {
  const std::string text = afterReply("A knows (B possesses n) at j");
  EXPECT_EQ(verdictOf(text), "proved");
  EXPECT_EQ(verdictOf(inClear(text)), "attack");
}

TEST(Knows, NothingThatRestsOnWhatItCannotObserve) {
  const std::string seen = challenged(
      "forall i, j: stage. A sends {n, A}pk(B) at i and B receives {n, A}pk(B) at j and i < j implies "
      "B knows (B possesses n) at j");
  EXPECT_EQ(verdictOf(seen), "proved");
  const Result unobserved = resultOf(edited(seen, "B knows", "A knows"));
  EXPECT_EQ(unobserved.verdict, Verdict::Unknown);
  EXPECT_THAT(unobserved.explanation, HasSubstr("Without 'knows' the formula is true"));
}

TEST(Knows, NothingThatItObservesOnlyLater) {
  const std::string fact = "(exists l: stage. B sees n at l)";
  EXPECT_EQ(verdictOf(afterReply("A knows " + fact + " at j")), "proved");
  EXPECT_EQ(verdictOf(afterReply("A knows " + fact + " at i")), "unknown");
}

TEST(Knows, ANestedClaimNeedsItsPremiseAboutTheOtherAgent) {
  for (const std::string goal : {"NSL.nested", "BKE.a_nested", "BKE.b_nested"}) {
    EXPECT_EQ(lesson(goal).verdict, Verdict::Proved) << goal;
    EXPECT_EQ(lesson(goal + "_alone").verdict, Verdict::Unknown) << goal;
  }
}

TEST(Formula, WhatIsNotDecidedSaysWhy) {
  const Result result = resultOf(afterReply("exists l: stage. henceforth (B possesses n) at l"));
  EXPECT_EQ(result.verdict, Verdict::Unknown);
  EXPECT_THAT(result.explanation, HasSubstr("stands inside an 'exists'"));
  EXPECT_THAT(resultOf(afterReply("i < j"), invariantOnly).explanation, HasSubstr("Only the search"));
  EXPECT_THAT(resultOf(afterReply("i < j"), {.untyped = true}).explanation, HasSubstr("typed matching"));
}

TEST(Formula, AReadableProofNamesTheRules) {
  EXPECT_THAT(lesson("NSL.b_nonce").facts, IsSupersetOf({"OUTTEST", "LTKSEC", "SKSEC"}));
  EXPECT_THAT(lesson("OtwayRees.b_key").facts, IsSupersetOf({"INCTEST", "USTEST", "SKSEC", "KNOWS"}));
  EXPECT_THAT(resultOf(inClear(afterReply("i < j"))).facts, testing::Not(Contains("OUTTEST")));
}

TEST(Formula, AnAttackIsReplayedAndDoesNotWorkOnAServerThatRemembers) {
  const Library library = valid(std::string(bundledText("derivations/knowledge.pdg").value()));
  const Trace attack = lesson("ForgetfulOtwayRees.same_key").attack.value();
  const auto flawOn = [&](const std::string& goal, const Trace& trace) {
    const Task task = taskOf(library, goal);
    const Protocol& protocol = library.protocols[task.protocol];
    return flawInAttack(protocol, protocol.goals[task.goal], trace, Matching::Typed);
  };
  EXPECT_EQ(std::ranges::count(attack.runs, 2U, &Trace::Run::role), 2);
  EXPECT_EQ(flawOn("ForgetfulOtwayRees.same_key", attack), std::nullopt);
  EXPECT_NE(flawOn("ForgetfulOtwayRees.b_key", attack), std::nullopt);
  EXPECT_NE(flawOn("OtwayRees.same_key", attack), std::nullopt);
}

TEST(Memory, UnseenRefusesWhatTheAgentHasSentInAnotherRun) {
  const std::string text =
      protocolOf("A: new n; A -> B: {n}k(A, B); B: accept n unseen; goal g: B agrees injectively with A on n");
  EXPECT_EQ(verdictOf(text), "proved");
  EXPECT_EQ(verdictOf(edited(text, "unseen", "once")), "attack");
  EXPECT_EQ(verdictOf(edited(text, "B: accept n unseen", "")), "attack");
}

TEST(Memory, ARoleThatForgetsItsPartnerAnswersAnother) {
  const std::string text = protocolOf(
      "A: new n; A -> B: {n}pk(B); A: forget B; B -> A: B, {n}pk(A);"
      "goal g: forall X: agent, i, j: stage. A says new n at i and A sends {n}pk(B) at i and "
      "A receives X, {n}pk(A) at j implies X = B");
  EXPECT_EQ(verdictOf(text), "attack");
}

TEST(Formula, IsWrittenBackAsItWasRead) {
  const std::string text = afterReply("A knows (henceforth (n is secret among A, B) or X is among A, B) at j");
  const std::string written =
      toString(valid(edited(text, "forall", "forall X: agent,")).protocols[0].statements.back());
  EXPECT_THAT(written, HasSubstr("A knows (henceforth (n is secret among A, B) or X is among A, B) at j"));
}

TEST(Formula, AQuantifierDoesNotReachIntoAnAbbreviation) {
  const std::string text = protocolOf(
      "A: new n; let M = h(n); A -> B: M; goal g: forall n: nonce, i: stage. A sends M at i implies A says new n at i");
  EXPECT_THAT(complaints(text), HasSubstr("the quantifier does not bind the n in 'M'"));
}

TEST(Formula, BadOnesAreRefused) {
  EXPECT_THAT(complaints(afterReply("A sends n at l")), HasSubstr("'l'"));
  EXPECT_THAT(complaints(afterReply("A sends n at n")), HasSubstr("stage"));
  EXPECT_THAT(complaints(afterReply("A sends i at j")), HasSubstr("stage"));
  EXPECT_THAT(complaints(afterReply("n sends n at j")), HasSubstr("agent"));
}

}  // namespace
}  // namespace pedigree::narrations
