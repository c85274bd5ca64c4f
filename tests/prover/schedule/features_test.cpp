#include "core/protocol/features.h"

#include <gmock/gmock.h>

#include "core/spdl/writer.h"
#include "tests/support/proving.h"

namespace pedigree::narrations {
namespace {

using enum Feature;

Features featuresIn(const std::string& statements) {
  return featuresOf(valid(protocolOf(statements)).protocols.back());
}

TEST(Features, EachIsReadOffTheRolesThatUseIt) {
  const std::vector<std::pair<std::string, Features>> cases{
      {"A: new x; A -> B: {h(x)}k(A, B), {x}pk(B)", {}},
      {"A: new x; A -> B: h(g^x)", {Powers}},
      {"A: reuse x; A -> B: g^x", {Powers, ReusedExponents}},
      {"A: own K; A: new x; A -> B: mac(K, x)", {OwnSecrets}},
      {"A: new x; A *->* B: x", {Channels}},
      {"A: new x; A ~> B: x", {Guards}},
      {"A: new x; A -> B: {x}pk(B); leak x", {Leaks}},
      {"A: new time T; A -> B: T", {Timestamps}},
      {"A: new x; A -> B: x; B: accept x once", {ReplayCaches}},
      {"A: new x; A -> B: x; B: accept x unseen", {ReplayCaches, UnseenValues}},
      {"A: new x; A -> B: x; B: mark got(x)", {Marks}},
      {"A -> B: B; A: forget B; B -> A: B", {ForgottenAgents}},
      {"A -> B: B; A: forget everything; B -> A: B", {Preludes}},
      {"requirements; A: new x", {Feature::Requirements}}};
  for (const auto& [statements, expected] : cases) EXPECT_EQ(featuresIn(statements), expected) << statements;
}

TEST(Features, TheyComeFromTheModelAndNotFromTheStatements) {
  Protocol protocol = valid(protocolOf("A: new x; A *->* B: x")).protocols.back();
  protocol.statements.clear();
  EXPECT_EQ(featuresOf(protocol), Features{Channels});
}

TEST(Features, AGoalsOwnTermsCount) {
  const Library library = valid(protocolOf("A: new x; A: new y; A -> B: g^y, {x}pk(B); goal s: A keeps g^x secret"));
  EXPECT_TRUE(featuresOf(library.protocols.back().goals.front()).has(Powers));
}

TEST(Features, AKindOfStepThatNobodyHasClassedIsProvedByNoMethodAndIsNotExported) {
  Library library = valid(protocolOf("A: new x; A -> B: {x}pk(B); B -> A: {x, A}sk(B); goal a: A authenticates B; "
                                     "goal g: A agrees with B on x") +
                          "protocol Q[A, B] = P[B, A]\n");
  const std::vector<Task> tasks = ownTasks(library);
  ASSERT_THAT(resultsOf(library, tasks), testing::Each(testing::Field(&Result::verdict, Verdict::Proved)));
  // NOLINTNEXTLINE(clang-analyzer-optin.core.EnumCastOutOfRange): it stands for a kind that is yet to be added.
  const Step novel{.kind = static_cast<Step::Kind>(200)};
  for (Protocol& protocol : library.protocols) protocol.roles.front().steps.push_back(novel);
  const std::vector<std::optional<Method>> methods{std::nullopt, Method::Search, Method::FirstOrder, Method::Invariant,
                                                   Method::Inherited};
  for (const std::optional<Method> method : methods) {
    for (const Result& result : resultsOf(library, tasks, {.method = method})) {
      EXPECT_EQ(result.verdict, Verdict::Unknown) << result.explanation;
      EXPECT_NE(result.explanation, "");
    }
  }
  Protocol withoutGoals = library.protocols.front();
  withoutGoals.goals.clear();
  Diagnostics diagnostics;
  EXPECT_FALSE(writeSpdl({&withoutGoals}, diagnostics));
}

TEST(Features, AMethodThatIsAskedForNamesWhatItDoesNotSupport) {
  const std::string timed = protocolOf("A: new time T; A -> B: {T, B}sk(A); goal g: B authenticates A");
  EXPECT_EQ(resultOf(timed, firstOrderOnly).explanation, "The first-order theory has no timestamps.");
  EXPECT_EQ(resultOf(edited(timed, "B authenticates A", "B keeps T secret"), firstOrderOnly).explanation,
            "The first-order prover takes only authenticity goals and formulas.");
  const std::string raised = protocolOf("A: new x; A -> B: g^x; goal g: A keeps x secret");
  EXPECT_EQ(resultOf(raised, invariantOnly).explanation,
            "The invariant method cannot reason about Diffie-Hellman powers.");
}

}  // namespace
}  // namespace pedigree::narrations
