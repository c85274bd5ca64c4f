// Limits reach every phase, the phases grow gently, and the number of jobs changes no report.
#include <gmock/gmock.h>
#include <malloc.h>

#include <atomic>

#include "core/result/json.h"
#include "core/spdl/reader.h"
#include "core/text/bundled.h"
#include "core/theory/theory.h"
#include "prover/invariant/compile.h"
#include "prover/invariant/invariant.h"
#include "prover/limits/watchdog.h"
#include "prover/smt/proof.h"
#include "tests/support/long_protocols.h"
#include "tests/support/proving.h"

namespace pedigree::narrations {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::Not;

constexpr double ampleTime = 500;

std::size_t megabytesInUse() {
  return (mallinfo2().uordblks + mallinfo2().hblkhd) >> 20U;
}

// How often the work passes its checkpoint. It must stop at whichever pass it is told to.
std::size_t passesOf(const std::function<void(const Checkpoint&)>& work) {
  std::size_t total = 0;
  work(Checkpoint([&] { return ++total == 0; }));
  for (const std::size_t last : {std::size_t{1}, total / 2, total}) {
    std::size_t passes = 0;
    EXPECT_THROW(work(Checkpoint([&] { return ++passes == last; })), Interrupted);
    EXPECT_EQ(passes, last);
  }
  return total;
}

std::size_t sizeOf(const Formula& formula) {
  std::size_t size = 1;
  for (const Formula& part : formula.parts) size += sizeOf(part);
  return size;
}

Obligation obligationOf(const std::string& text) {
  const Library library = valid(text);
  return generateObligation(library.protocols.back(), library.protocols.back().goals.front()).value();
}

std::vector<std::string> reportsOf(const Library& library, const std::vector<Task>& tasks,
                                   const ProveOptions& options) {
  std::vector<std::string> reports;
  for (Result& result : resultsOf(library, tasks, options)) {
    result.seconds = 0;
    reports.push_back(writeResult(result));
  }
  return reports;
}

TEST(Phases, GeneratingAnObligationCanBeStoppedAtEachFact) {
  const Library library = valid(conversation(12, Chaining::Transcript));
  const Protocol& protocol = library.protocols.back();
  const auto generate = [&](const Checkpoint& checkpoint) {
    return generateObligation(protocol, protocol.goals.front(), checkpoint).value();
  };
  EXPECT_GE(passesOf(generate), generate({}).facts.size());
}

TEST(Phases, CompilingAndGeneratingAnInvariantCanBeStoppedAtEachStep) {
  const Library library = valid(conversation(12, Chaining::LastNonce));
  const Protocol& protocol = library.protocols.back();
  EXPECT_GE(passesOf([&](const Checkpoint& checkpoint) { return CompiledProtocol(protocol, checkpoint); }), 24U);
  const TransitionSystem system = CompiledProtocol(protocol).system();
  const auto generate = [&](const Checkpoint& checkpoint) { return invariantOf(system, {}, checkpoint); };
  EXPECT_GE(passesOf(generate), std::ranges::count(generate({}).lemmas, Fact::Kind::Lemma, &Fact::kind));
}

TEST(Phases, AfterCancellingAProofIsNotExplainedAnyFurther) {
  const Obligation obligation =
      obligationOf(protocolOf("A: new x; A -> B: x; B -> A: {x}sk(B); distinct A, B; goal g: A authenticates B"));
  std::vector<Fact> facts = obligation.facts;
  std::erase_if(facts, [](const Fact& fact) { return fact.kind == Fact::Kind::Rationality; });
  const std::stop_source stop;
  Limits limits(ampleTime, 100'000, stop.get_token());
  Solver solver;
  Reasoner reasoner(obligation, solver, limits);
  const Proof proof = reasoner.prove(obligation.claim, facts).value();
  EXPECT_GT(reasoner.explain(proof).size(), 1U);
  const std::uint64_t work = reasoner.work();
  stop.request_stop();
  EXPECT_EQ(reasoner.explain(proof).size(), 1U);
  EXPECT_EQ(reasoner.work(), work);
}

TEST(Phases, WithNoTimeEachMethodSaysSoAndClaimsNoFailure) {
  const Library library = valid(conversation(20, Chaining::LastNonce));
  for (const auto& [method, goal] :
       {std::pair{Method::FirstOrder, "g"}, {Method::Invariant, "s"}, {Method::Search, "g"}}) {
    const Result result = resultsOf(library, {taskOf(library, goal)}, {.method = method, .timeLimit = 0}).front();
    EXPECT_EQ(result.verdict, Verdict::Unknown);
    EXPECT_TRUE(result.isInterrupted);
    EXPECT_EQ(result.work, 0U);
    EXPECT_THAT(result.explanation, HasSubstr("time limit"));
    EXPECT_THAT(result.explanation, Not(HasSubstr("fails")));
  }
}

TEST(Phases, TheBlockingStepOfALongRoleIsFoundWhereverItIs) {
  for (const int blocked : {1, 2, 11, 20}) {
    std::string steps;
    for (int i = 1; i <= 20; ++i) {
      const std::string number = std::to_string(i);
      steps += "recv_!" + number + (i == blocked ? "(R, I, {I}k(I, R));\n" : "(R, I, I);\n");
    }
    const std::string model =
        "protocol p(I, R) { role I { fresh n: Nonce; " + steps + " claim(I, Secret, n); } role R {} }";
    const Result result = resultsOf(readSpdl(model, "p.spdl"), {{0, 0}}).front();
    EXPECT_EQ(result.verdict, Verdict::Vacuous);
    EXPECT_THAT(result.explanation, HasSubstr("(line " + std::to_string(blocked) + ")"));
  }
}

TEST(Phases, ASolverTakesNoPremiseOverFromTheQuestionBefore) {
  Limits limits(ampleTime, 100'000, {});
  Solver solver;
  const Formula claim = atom("honest", {Term::name("a")});
  Problem problem{.declarations = declarationsOf({}, {}), .premises = {{"given", claim}}, .claim = claim};
  EXPECT_TRUE(solver.ask(problem, limits).isProved);
  EXPECT_TRUE(solver.ask(problem, limits).isProved);
  problem.premises.front().formula = atom("honest", {Term::name("b")});
  EXPECT_FALSE(solver.ask(problem, limits).isProved);
}

TEST(Phases, TheWatchdogInterruptsWorkThatNeverAsks) {
  const std::stop_source stop;
  Limits limits(ampleTime, 100'000, stop.get_token());
  std::atomic<bool> isInterrupted = false;
  Watchdog watchdog([&] { isInterrupted = true; });
  watchdog.watch(limits, [&] {
    stop.request_stop();
    while (!isInterrupted) std::this_thread::yield();
  });
  EXPECT_THAT(limits.reason(), HasSubstr("cancelled"));
}

TEST(Growth, AnObligationHasFactsInProportionToTheMessagesAndIsQuadraticInAll) {
  for (const Chaining chaining : {Chaining::LastNonce, Chaining::Transcript}) {
    const auto measure = [&](int messages) {
      const Obligation obligation = obligationOf(conversation(messages, chaining));
      std::size_t size = 0;
      for (const Fact& fact : obligation.facts) size += sizeOf(fact.formula);
      return std::pair{static_cast<double>(obligation.facts.size()), static_cast<double>(size)};
    };
    const auto [fewFacts, small] = measure(24);
    const auto [manyFacts, large] = measure(48);
    EXPECT_LT(manyFacts / fewFacts, 2.2);
    EXPECT_LT(large / small, 4.2);
  }
}

TEST(Growth, AnInvariantTakesStepsInProportionToTheMessages) {
  const auto steps = [](int messages) {
    const Library library = valid(conversation(messages, Chaining::LastNonce));
    std::size_t passes = 0;
    invariantOf(CompiledProtocol(library.protocols.back()).system(), {}, Checkpoint([&] { return ++passes == 0; }));
    return static_cast<double>(passes);
  };
  EXPECT_LT(steps(48) / steps(24), 2.2);
}

TEST(Growth, ARepeatedTriggerComesBackWhenItsFirstIsSwitchedOff) {
  const auto namesIn = [](const std::string& spec) {
    const std::string run = "A: new x; A -> B: x; B -> A: {x}sk(B); A -> B: A; B -> A: {x}sk(B), B; ";
    std::vector<std::string> names;
    for (const Fact& fact : obligationOf(protocolOf(run + spec + "goal g: A authenticates B")).facts)
      names.push_back(fact.name);
    return names;
  };
  EXPECT_THAT(namesIn(""), Not(Contains("honesty_4")));
  EXPECT_THAT(namesIn("without honesty_2; "), Contains("honesty_4"));
  EXPECT_THAT(namesIn("without honesty_4; "), Contains("honesty_4"));
}

// With this many values, they are told apart by their `new` statements and not in pairs.
TEST(Growth, ManyFreshValuesStillDifferAndProveNothingFalse) {
  const std::string text = protocolOf(
      "distinct A, B; A: new a, b, c, d, e, f, x; A -> B: a, b, c, d, e, f, x; B -> A: {a, b, c, d, e, f, x}sk(B); "
      "goal g: A authenticates B");
  const Obligation obligation = obligationOf(text);
  Limits limits(ampleTime, 100'000, {});
  Solver solver;
  Reasoner reasoner(obligation, solver, limits);
  const Formula same = equal(Term::name("a"), Term::name("x"));
  EXPECT_TRUE(reasoner.prove(negation(same), {obligation.facts.front()}));
  EXPECT_FALSE(reasoner.prove(same, {obligation.facts.front()}));
  EXPECT_EQ(verdictOf(text, firstOrderOnly), "proved");
  EXPECT_EQ(verdictOf(edited(text, "f, x}sk(B)", "f}sk(B), x"), firstOrderOnly), "unknown");
}

// Only in a long protocol do the honesty assumptions say that a name stands for an atom.
TEST(Growth, InALongProtocolZ3StillProvesWhatHoldsAndNothingElse) {
  std::string chatter;
  for (int i = 0; i < 10; ++i) chatter += "; C -> B: \"note" + std::to_string(i) + "\"";
  const std::string text =
      protocolOf("distinct A, B; A: new x; A -> B: x; B -> A: {x, A}sk(B)" + chatter + "; goal g: A authenticates B",
                 "P[A, B, C]");
  ASSERT_TRUE(hasLargeObligations(valid(text).protocols.back()));
  EXPECT_EQ(verdictOf(text, firstOrderOnly), "proved");
  const std::string signsAnything = "C: new y\nC -> B: h(y)\nB -> C: {h(y)}sk(B)\nA: new x";
  EXPECT_EQ(verdictOf(edited(text, "A: new x", signsAnything), firstOrderOnly), "unknown");
}

TEST(Growth, ALongProtocolGoesToTheSearchFirst) {
  const std::string text = conversation(30, Chaining::Transcript);
  const Result result = resultOf(text, {.timeLimit = ampleTime});
  EXPECT_EQ(result.verdict, Verdict::Proved);
  EXPECT_EQ(result.work, resultOf(text, {.method = Method::Search, .timeLimit = ampleTime}).work);
  EXPECT_EQ(verdictOf(edited(text, "n29, H29, A}k(A, B)", "n29, A}k(A, B)"), {.timeLimit = ampleTime}), "attack");
}

// A sanitizer has a heap of its own, which the limit does not see.
class MemoryLimit : public testing::Test {
 protected:
  void SetUp() override {
    const std::vector<char> ballast(8U << 20U, 'x');
    if (megabytesInUse() < 8) GTEST_SKIP();
  }
};

TEST_F(MemoryLimit, TheLimitStopsZ3) {
  const Result result = resultOf(
      endlessAxiom(), {.method = Method::FirstOrder, .timeLimit = ampleTime, .memoryLimit = megabytesInUse() + 50});
  EXPECT_EQ(result.verdict, Verdict::Unknown);
  EXPECT_TRUE(result.isInterrupted);
  EXPECT_THAT(result.explanation, HasSubstr("memory limit"));
}

TEST_F(MemoryLimit, AMethodThatGivesItBackLeavesItToTheNext) {
  Limits limits(ampleTime, megabytesInUse() + 8, {});
  EXPECT_FALSE(limits.share(1, [&] {
    const std::vector<char> ballast(16U << 20U, 'x');
    limits.excuse(-1);
    limits.checkpoint().pass();
    ADD_FAILURE() << "it went on with " << ballast.size() << " bytes";
  }));
  EXPECT_FALSE(limits.areReached());
  EXPECT_TRUE(limits.lackedMemory());
}

TEST_F(MemoryLimit, AGoalIsNotBlamedForWhatItsNeighbourTakes) {
  std::string text = endlessAxiom("Greedy");
  for (int i = 0; i < 12; ++i) text += conversation(4, Chaining::LastNonce, "Modest" + std::to_string(i));
  const Library library = valid(text);
  ProveOptions options{
      .method = Method::FirstOrder, .timeLimit = ampleTime, .jobs = 1, .memoryLimit = megabytesInUse() + 60};
  const std::vector<std::string> alone = reportsOf(library, ownTasks(library), options);
  EXPECT_THAT(alone.front(), HasSubstr("memory limit"));
  EXPECT_THAT(alone.at(1), HasSubstr(R"("verdict":"proved")"));
  options.jobs = 4;
  EXPECT_EQ(reportsOf(library, ownTasks(library), options), alone);
}

TEST(Jobs, AReportIsTheSameWhateverElseIsProvedAndOnHowManyThreads) {
  const Library library = valid(std::string(bundledText("derivations/iso-9798.pdg").value()));
  std::vector<Task> tasks = ownTasks(library);
  const std::vector<std::string> reports = reportsOf(library, tasks, {.timeLimit = ampleTime, .jobs = 1});
  EXPECT_EQ(reportsOf(library, tasks, {.timeLimit = ampleTime, .jobs = 4}), reports);
  std::ranges::reverse(tasks);
  EXPECT_THAT(reportsOf(library, tasks, {.timeLimit = ampleTime, .jobs = 1}),
              testing::ElementsAreArray(reports.rbegin(), reports.rend()));
}

}  // namespace
}  // namespace pedigree::narrations
