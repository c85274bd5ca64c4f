// Timestamps, replay caches, leaks and guards. Each proof has a twin that is slightly broken.
#include <gmock/gmock.h>

#include "tests/prover/invariant/twins.h"

namespace pedigree::narrations {
namespace {

using testing::HasSubstr;

const std::string tickets = R"(lifetime L, M; trusted S; S: new key K; S: new time T;
    S -> A: {B, K, T}k(S -> A); S -> B: {K, A, T}k(S -> B);)";
const std::string authenticator = "A: new time U; A -> B: {A, U}K;";
const std::string check = "B: accept T within L;";
const std::string leak = "leak K after T + L;";

std::string withServer(const std::string& statements, const std::string& goal) {
  return protocolOf(tickets + statements + "goal g: " + goal, "P[A, B, S]");
}

TEST(TimedInvariant, AKeyThatLeaksAfterExpiryHasNotLeakedWhenItsTimestampIsAccepted) {
  for (const char* goal : {"B agrees with A on K, U", "B confirms K with A"}) {
    const std::string text = withServer(authenticator + check + leak, goal);
    expectProvedButNotWith(text, "B: accept T within L", "");
    expectProvedButNotWith(text, "T within L", "T within M");
    expectProvedButNotWith(text, "T within L", "U within L");
    expectProvedButNotWith(text, " after T + L", "");
  }
}

TEST(TimedInvariant, ACheckSaysNothingOfWhatIsReceivedAfterIt) {
  const std::string text = withServer(authenticator + check + leak, "B agrees with A on K, U");
  expectProvedButNotWith(edited(text, "A: new time U", "B: accept T within L\nA: new time U"),
                         "K\nB: accept T within L", "K");
}

TEST(TimedInvariant, EachOfTwoLeaksOfAValueCounts) {
  const std::string text =
      withServer(authenticator + check + "B: accept T within M; leak K after T + M;" + leak, "B agrees with A on K, U");
  expectProvedButNotWith(text, "B: accept T within M", "");
  expectProvedButNotWith(text, "B: accept T within L", "");
}

TEST(TimedInvariant, AnEarlierTimestampExpiresNoLater) {
  const std::string text = protocolOf(R"(lifetime L; A: new key K; A: new time T; A: new time U;
      A -> B: {K, T, U}k(A -> B); A: new x; A -> B: {x}K; B: accept T within L; leak K after U + L;
      goal g: B agrees with A on x)");
  expectProvedButNotWith(text, "new time T\n A: new time U", "new time U\n A: new time T");
}

TEST(TimedInvariant, ASecretThatMayLeakIsKeptOnlyUnlessItDoes) {
  for (const std::string& leaking : {leak, std::string("leak K;")})
    expectProvedButNotWith(withServer(check + leaking, "B keeps K secret unless K leaks"), " unless K leaks", "");
}

TEST(TimedInvariant, WhatALeakingKeyProtectsLeaksWithIt) {
  const std::string text = withServer("A: new x; A -> B: {x}K; leak K;", "A keeps x secret unless K leaks");
  expectProvedButNotWith(text, " unless K leaks", "");
  expectProvedButNotWith(text, "leak K", "leak K\nleak x");
}

TEST(TimedInvariant, AValueCanLeakBeforeAnyStepHasUsedIt) {
  const std::string text =
      protocolOf(R"(A: new x; A: new y; A -> B: {y}k(A -> B); B -> A: h(y); A -> B: {x, x}k(A -> B);
      leak y; goal g: A keeps x secret)");
  expectProvedButNotWith(text, "leak y", "leak x");
}

TEST(TimedInvariant, ACacheMakesAgreementInjective) {
  const std::string text = withServer("A: new x; A -> B: x;" + authenticator + "B: accept K, U once;" + check + leak,
                                      "B agrees injectively with A on K, U");
  expectProvedButNotWith(text, "B: accept K, U once", "");
  expectProvedButNotWith(text, "accept K, U once", "accept K, U, x once");
  expectProvedButNotWith(text, "accept K, U once", "accept x once");
  expectProvedButNotWith(text, "B: accept K, U once", "A: accept K, U once");
}

TEST(TimedInvariant, ACacheMakesAKeyFresh) {
  const std::string text = withServer(authenticator + "B: accept K once;", "B finds K fresh");
  expectProvedButNotWith(text, "B: accept K once", "");
  expectProvedButNotWith(text, "accept K once", "accept K, U once");
  expectProvedButNotWith(text, "accept K once", "accept U once");
}

TEST(TimedInvariant, EachAgentHasItsOwnCache) {
  const std::string text = protocolOf("A: new x; A -> B: {B, x}sk(A); B: accept x once; goal g: B finds x fresh");
  expectProvedButNotWith(edited(text, "{B, x}sk(A)", "{x}k(A -> B)"), "{x}k(A -> B)", "{x}sk(A)");
}

TEST(TimedInvariant, ANonceMakesAKeyFresh) {
  expectProvedButNotWith(
      protocolOf("A: new x; A -> B: x; B: new key K; B -> A: {x, K}k(B -> A); goal g: A finds K fresh"), "{x, K}",
      "{K}");
}

TEST(TimedInvariant, AKeyIsRecentIfItsTimestampIsCheckedOnceItHasArrived) {
  const std::string text = withServer(check, "B finds K recent within L");
  expectProvedButNotWith(text, "B: accept T within L", "");
  expectProvedButNotWith(text, "T within L", "T within M");
  expectProvedButNotWith(text, "{K, A, T}k(S -> B)", "{K, A}k(S -> B), T");
}

TEST(TimedInvariant, AKeyIsNotRecentByAStampAfterItsIssueOrACheckBeforeItsArrival) {
  const std::string early = protocolOf(R"(lifetime L; A: new key K; A: new time T; A -> B: {K}k(A -> B);
      A -> B: {K, T}k(A -> B); B: accept T within L; goal g: B finds K recent within L)");
  expectProvedButNotWith(early, "A: new time T\n A -> B: {K}k(A -> B)", "A -> B: {K}k(A -> B)\n A: new time T");
  const std::string late = protocolOf(R"(lifetime L; A: new key K; A: new time T; A -> B: T;
      A -> B: {K, T}k(A -> B); B: accept T within L; goal g: B finds K recent within L)");
  expectProvedButNotWith(late, "A -> B: {K, T}k(A -> B)\n B: accept T within L",
                         "B: accept T within L\n A -> B: {K, T}k(A -> B)");
}

TEST(TimedInvariant, AThirdPartyIsHonestOnlyIfTheGoalAssumesIt) {
  expectProvedButNotWith(withServer("", "B keeps K secret assuming A, B, S honest"), "A, B, S honest", "B, S honest");
  const std::string relayed =
      protocolOf(R"(A: new x; A -> S: {B, x}k(A -> S), {B, x}sk(A); S -> B: {A, x, x}k(S -> B), {B, x}sk(A);
      goal g: B agrees with A on x assuming A, B honest)",
                 "P[A, B, S]");
  expectProvedButNotWith(relayed, ", {B, x}sk(A)", "");
}

TEST(TimedInvariant, AGuardProtocolIsProvedFromItsGuards) {
  const std::string text = "trusted S; S: new key K for A, B; S ~> A: authorise K; S ~> A: authenticate K, B; goal g: ";
  expectProvedButNotWith(protocolOf(text + "A agrees with S on K, B", "P[A, B, S]"), "authenticate K, B",
                         "authenticate K");
  expectProvedButNotWith(protocolOf(text + "A keeps K secret", "P[A, B, S]"), "S ~> A: authorise K", "S ~> A: K");
}

TEST(TimedInvariant, ARefinementsGuardIsProvedOnlyIfItIsKept) {
  const std::string text = protocolOf("A: new x; A ~> B: authenticate x", "G[A, B]") +
                           protocolOf("A: new x; A -> B: {B, x}sk(A)", "P[A, B] = refine(G)");
  EXPECT_EQ(verdictOf(text, invariantOnly, "G_guard1"), "proved");
  EXPECT_EQ(verdictOf(edited(text, "{B, x}", "{x}"), invariantOnly, "G_guard1"), "unknown");
}

TEST(TimedInvariant, AGuardThatALeakWouldPassIsSafeIfTheKeyHasNotExpired) {
  const std::string text = protocolOf(R"(lifetime L, M; A: new key K for B; A: new time T; A ~> B: authorise K;
      A ~> B: authenticate K, T; A: new x; A ~> B: authenticate K, x unless K leaks; B: accept T within L;
      leak K after T + L; goal g: B agrees with A on x)");
  expectProvedButNotWith(text, "B: accept T within L", "");
  expectProvedButNotWith(text, "T within L", "T within M");
  expectProvedButNotWith(text, " after T + L", "");
}

TEST(TimedInvariant, AKeyIsRecentIfItAnswersAChallengeThatIsTimed) {
  const std::string text = protocolOf(R"(lifetime L; A: new x; A: new time T; A -> B: x; B: new key K;
      B -> A: {x, K}k(B -> A); A: accept T within L; goal g: A finds K recent within L)");
  expectProvedButNotWith(text, "{x, K}", "{K}");
  expectProvedButNotWith(text, "A: accept T within L", "");
  expectProvedButNotWith(text, "A: new time T\n A -> B: x", "A -> B: x\n A: new time T");
  expectProvedButNotWith(text, "goal g", "leak x\ngoal g");
}

TEST(TimedInvariant, SaysThatItIsTheInjectivityThatDoesNotFollow) {
  const Result result = resultOf(withServer(check, "B agrees injectively with S on K"), invariantOnly);
  EXPECT_EQ(result.verdict, Verdict::Unknown);
  EXPECT_THAT(result.explanation, HasSubstr("cannot get the agreement's injectivity"));
}

TEST(TimedInvariant, ProvesEachStatedGoalOfKerberosAndItsKinAndNoneThatIsAttacked) {
  const Library library = valid("import \"key-transport.pdg\"\n");
  for (const char* name : {"krb1", "krb2", "nssk3", "krb3iv", "krb3v", "ds3"}) {
    const Protocol& protocol = *std::ranges::find(library.protocols, name, &Protocol::name);
    std::vector<Task> tasks;
    for (const Goal& goal : protocol.goals) {
      if (goal.stated) tasks.push_back(taskOf(library, protocol.name + "." + goal.name));
    }
    EXPECT_THAT(resultsOf(library, tasks, invariantOnly),
                testing::Each(testing::Field(&Result::verdict, Verdict::Proved)))
        << name;
  }
  for (const char* goal : {"krb3Uncached.R4_B", "krb3Uncached.R5_B", "ds3Injective.once", "nssk3OldKeys.regardless"})
    EXPECT_EQ(resultsOf(library, {taskOf(library, goal)}, invariantOnly).front().verdict, Verdict::Unknown) << goal;
}

}  // namespace
}  // namespace pedigree::narrations
