#include <gmock/gmock.h>

#include "core/spdl/reader.h"
#include "prover/schedule/schedule.h"
#include "tests/support/proving.h"

namespace pedigree::narrations {
namespace {

using testing::HasSubstr;

const std::string signedNonce =
    protocolOf("A: new x; A -> B: x; B -> A: {x}sk(B); goal g: A authenticates B; goal s: A keeps x secret");

TEST(Schedule, AGoalThatNoRunReachesIsVacuousAndNamesTheStep) {
  const std::string model = R"(protocol p(I, R) {
    role I { fresh n: Nonce; send_1(I, R, {n}k(I, R)); recv_!2(R, I, {n, n}k(I, R)); claim(I, Secret, n); }
    role R { var n: Nonce; recv_1(I, R, {n}k(I, R)); send_!2(R, I, {n, R}k(I, R)); } })";
  const Result blocked = resultsOf(readSpdl(model, "p.spdl"), {{0, 0}}).front();
  EXPECT_EQ(blocked.verdict, Verdict::Vacuous);
  EXPECT_THAT(blocked.explanation, HasSubstr("{n, n}k(I -> R)"));
  EXPECT_EQ(resultsOf(readSpdl(edited(model, "{n, R}", "{n, n}"), "p.spdl"), {{0, 0}}).front().verdict,
            Verdict::Proved);
}

TEST(Schedule, AProofAndAnAttackTogetherAreAnInternalError) {
  const Result result = combine({.verdict = Verdict::Proved, .method = Method::FirstOrder},
                                {.verdict = Verdict::Attack, .attack = Trace{}});
  EXPECT_TRUE(result.isInternalError);
  EXPECT_EQ(result.verdict, Verdict::Unknown);
}

TEST(Schedule, AfterCancellingEveryGoalIsUnknownAndNotToBeStored) {
  const Library library = valid(signedNonce);
  std::stop_source stop;
  const auto results = resultsOf(
      library, ownTasks(library), {.jobs = 1}, {}, [&](Task, const Result&) { stop.request_stop(); }, stop.get_token());
  EXPECT_EQ(results.front().verdict, Verdict::Proved);
  EXPECT_EQ(results.back().verdict, Verdict::Unknown);
  EXPECT_TRUE(results.back().isInterrupted);
}

TEST(Schedule, WithNoTimeNothingIsProved) {
  const Result result = resultOf(signedNonce, {.timeLimit = 0});
  EXPECT_EQ(result.verdict, Verdict::Unknown);
  EXPECT_THAT(result.explanation, HasSubstr("time limit"));
}

TEST(Limits, AMethodThatUsesUpItsShareLeavesTheRestToTheNext) {
  Limits limits(1000, 100000, {});
  limits.share(0.3, [&] {
    limits.excuse(-400);
    EXPECT_TRUE(limits.areReached());
  });
  EXPECT_FALSE(limits.areReached());
  EXPECT_TRUE(limits.wasRationed());
  limits.excuse(-700);
  EXPECT_TRUE(limits.areReached());
}

TEST(Limits, MemoryBeyondTheCapStopsAMethod) {
  const std::vector<char> ballast(8U << 20U, 'x');
  Limits tight(1000, 4, {});
  Limits roomy(1000, 100000, {});
  // Memory is looked at only once some time has been used.
  tight.excuse(-1);
  roomy.excuse(-1);
  EXPECT_TRUE(tight.areReached());
  EXPECT_THAT(tight.reason(), HasSubstr("memory"));
  EXPECT_FALSE(roomy.areReached());
}

}  // namespace
}  // namespace pedigree::narrations
