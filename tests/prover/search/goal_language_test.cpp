// The one language of goals about traces.
#include <gmock/gmock.h>

#include "core/result/story.h"
#include "tests/support/proving.h"

namespace pedigree::narrations {
namespace {

using testing::HasSubstr;

// A kind of goal that the product lacks, and all that it takes: the partner has sent something since the claimant's
// first step.
Correspondence recentAliveness(const std::string& partner) {
  const Condition isSince = Condition::earlier({.run = 0, .step = 0}, {.run = 1, .step = Condition::theAction});
  return {.conclusion = Condition::someSend({0, Term::name(partner)}, {0, Term::name("anything")}, isSince)};
}

struct Outcome {
  Result result;
  std::string story;
};

// The claim is about the end of A.
Library claiming(const std::string& run, const Correspondence& claim) {
  Library library = valid(protocolOf("distinct A, B; A: new n;" + run));
  Protocol& protocol = library.protocols.back();
  protocol.goals = {{.name = "g", .steps = protocol.roles.front().steps.size(), .property = claim}};
  return library;
}

Outcome outcomeOf(const std::string& run, const Correspondence& claim, const ProveOptions& options = {}) {
  const Library library = claiming(run, claim);
  const Protocol& protocol = library.protocols.back();
  Outcome outcome{resultsOf(library, {taskOf(library, "g")}, options).front()};
  if (outcome.result.attack) outcome.story = toText(tellAttack(protocol, protocol.goals[0], *outcome.result.attack));
  return outcome;
}

TEST(GoalLanguage, ANewKindOfGoalIsOneLowering) {
  EXPECT_EQ(outcomeOf("A -> B: n; B -> A: {n}sk(B)", recentAliveness("B")).result.verdict, Verdict::Proved);
  for (const char* run : {"A -> B: n; B -> A: {A}sk(B)", "A -> B: {n}k(A, B); B -> A: {n}k(A, B)"}) {
    const Outcome outcome = outcomeOf(run, recentAliveness("B"));
    EXPECT_EQ(outcome.result.verdict, Verdict::Attack) << run;
    EXPECT_THAT(outcome.story, HasSubstr("In this execution g is false.")) << run;
  }
}

TEST(GoalLanguage, AMethodThatLacksAConditionProvesNothingFromIt) {
  const Result result = outcomeOf("A -> B: n; B -> A: {A}sk(B)", recentAliveness("B"), invariantOnly).result;
  EXPECT_EQ(result.verdict, Verdict::Unknown);
}

TEST(GoalLanguage, AWildcardHasOneValueInAllActions) {
  const Condition::Operand partner{0, Term::name("B")};
  const auto tagged = [](const char* tag) {
    return Condition::Operand{0, Term::pair(Term::text(tag), Term::name("wild"))};
  };
  const Correspondence claim{
      .conclusion = Condition::someSend(partner, tagged("one"), Condition::someSend(partner, tagged("two"), {}))};
  const std::string run = R"(A -> B: n; B: new x, y; B -> A: "one", x; B -> A: "two", x; B -> A: {n}sk(B))";
  EXPECT_EQ(outcomeOf(run, claim).result.verdict, Verdict::Proved);
  EXPECT_EQ(outcomeOf(edited(run, R"("two", x)", R"("two", y)"), claim).result.verdict, Verdict::Attack);
}

TEST(GoalLanguage, APremiseThatTheSearchCannotAssumeIsAnErrorAndNoProof) {
  const Correspondence claim{.premise = recentAliveness("B").conclusion, .conclusion = Condition::any({})};
  const Library library = claiming("A -> B: n; B -> A: {n}sk(B)", claim);
  const Result result = prove(library, {{0, 0}}).front();
  EXPECT_TRUE(result.isInternalError);
  EXPECT_EQ(result.verdict, Verdict::Unknown);
  EXPECT_THROW(resultsOf(library, {{0, 0}}), std::logic_error);
}

// The value is no part of the agreement, and only B's cache keeps two runs of B from sharing a run of A.
TEST(Injectivity, AnAgreementAndAnOwnStepHaveOneArgument) {
  const std::string run =
      "distinct A, B; A: new x; A: mark begun(B, x); A -> B: {B, x}sk(A); B: accept x once; B: mark done(A, x);";
  for (const std::string goal :
       {"B agrees injectively with A", "each B marks done(A, _) follows own A marks begun(B, _)"}) {
    const std::string text = protocolOf(run + "goal g: " + goal);
    EXPECT_EQ(verdictOf(text, searchOnly), "proved") << goal;
    EXPECT_EQ(verdictOf(edited(text, "B: accept x once", ""), searchOnly), "attack") << goal;
  }
}

}  // namespace
}  // namespace pedigree::narrations
