// Each proof here has a twin that is slightly broken, which the search attacks and the invariant does not prove.
#include <gmock/gmock.h>

#include "core/spdl/reader.h"
#include "prover/schedule/schedule.h"
#include "prover/search/by_search.h"
#include "prover/search/search.h"
#include "prover/smt/solver.h"
#include "tests/prover/invariant/twins.h"

namespace pedigree::narrations {
namespace {

using testing::HasSubstr;

const std::string lowe = "A: new x; A -> B: {A, x}pk(B); B: new y; B -> A: {x, y, B}pk(A); A -> B: {y}pk(B);";
const std::string frog = protocolOf(R"(trusted S; A: new key K; A: new Ta; A -> S: A, {Ta, B, K}k(A, S); S: new Ts;
    S -> B: {Ts, A, K}k(B, S); goal g: B keeps K secret)",
                                    "P[A, B, S]");

TEST(Invariant, ProvesSecrecyAndAgreementForLowesRepair) {
  for (const char* goal : {"B keeps y secret", "B agrees with A on x, y", "B agrees injectively with A on y"}) {
    expectProvedButNotWith(protocolOf(lowe + "goal g: " + goal), "{x, y, B}", "{x, y}");
  }
}

TEST(Invariant, NoGoalCountsWhileAnObligationFailsAndTheStepIsNamed) {
  const Result result = resultOf(protocolOf(edited(lowe, ", B}", "}") + "goal g: A keeps x secret"), invariantOnly);
  EXPECT_EQ(result.verdict, Verdict::Unknown);
  EXPECT_THAT(result.explanation,
              HasSubstr("The step in which A sends {y}pk(B) to B may leak y to an attacker who has sk(B)"));
}

TEST(Invariant, ATicketThatARoleUnwrapsNeedsNoHint) {
  expectProvedButNotWith(protocolOf(R"(distinct A, B, S; A: new x; A -> S: A, B, x; S: new key K; let T = {K, A}k(B, S);
      S -> A: {x, B, K, T}k(A, S); A -> B: T; goal g: A keeps K secret)",
                                    "P[A, B, S]"),
                         "{x, B, K, T}", "{x, K, T}");
}

TEST(Invariant, AKeyThatIsSentIsNoLongerSecret) {
  expectProvedButNotWith(protocolOf("A: new x; A -> B: {x}k(A, B), h(k(A, B)); goal g: A keeps x secret"), "h(k(A, B))",
                         "k(A, B)");
}

TEST(Invariant, ALoopNeedsNoHintAndClosesWhatTheSearchLeavesBounded) {
  expectProvedButNotWith(frog, "{Ta, B, K}k(A, S)", "B, {Ta, K}k(A, S)");
  EXPECT_EQ(verdictOf(frog, searchOnly), "bounded");
  const Result result = resultOf(frog, {.timeLimit = 600});
  EXPECT_EQ(result.verdict, Verdict::Proved);
  EXPECT_EQ(result.method, Method::Invariant);
  EXPECT_THAT(result.proof.at(0).sentence, HasSubstr("The invariant is"));
}

TEST(Invariant, SaysUnknownOfWhatHistoryPredicatesDoNotRecord) {
  const std::string onePass = "A: new x; A -> B: {{B, x}sk(A)}pk(B); goal g: ";
  EXPECT_EQ(verdictOf(protocolOf(onePass + "B agrees with A on x"), invariantOnly), "proved");
  EXPECT_EQ(verdictOf(protocolOf(onePass + "B agrees injectively with A on x"), invariantOnly), "unknown");
  EXPECT_EQ(verdictOf(protocolOf(onePass + "A keeps x secret after keys leak"), invariantOnly), "unknown");
}

TEST(Invariant, ProvesSpdlClaimsButNotOfABrokenModel) {
  const std::string model = R"(protocol p(I, R) {
    role I { fresh n: Nonce; send_1(I, R, n); recv_2(R, I, {n, I}sk(R));
             claim(I, Weakagree); claim(I, Niagree); claim(I, Commit, R, n); }
    role R { var n: Nonce; recv_1(I, R, n); claim(R, Running, I, n); send_2(R, I, {n, I}sk(R)); } })";
  for (const auto& [text, verdict] :
       {std::pair{model, Verdict::Proved}, std::pair{edited(model, "{n, I}", "{n}"), Verdict::Unknown}}) {
    const Library library = readSpdl(text, "p.spdl");
    EXPECT_THAT(resultsOf(library, ownTasks(library), invariantOnly),
                testing::AllOf(testing::SizeIs(3), testing::Each(testing::Field(&Result::verdict, verdict))));
  }
}

TEST(Invariant, AConstantIsKeptApartFromEveryOtherName) {
  const Library library = readSpdl(R"(const n, n!: Nonce; protocol p(I, R) {
    role I { fresh s: Nonce; send_!1(I, R, n, n!, s); claim(I, Secret, s); }
    role R { fresh n: Nonce; send_!2(R, I, n); } })",
                                   "p.spdl");
  EXPECT_THAT(resultsOf(library, {{0, 0}}, invariantOnly).front().explanation, HasSubstr("cannot get this goal"));
}

TEST(Invariant, OffersTheSearchNoSecretThatLeaks) {
  const auto offersKey = [](const std::string& text) {
    const Library library = valid(text);
    const Protocol& protocol = library.protocols.back();
    Limits limits(600, 1000, {});
    Solver solver;
    Attempt attempt{protocol, protocol.goals.front(), featuresOf(protocol), invariantOnly, limits, solver};
    attempt.subgoal = decideSubgoal;
    std::optional<Result> invariant;
    attempt.shared = [&](const std::string& /*name*/, Attempt::SharedWork work) {
      if (!invariant) invariant = work(attempt);
      return *invariant;
    };
    return std::ranges::any_of(provedSecrets(attempt), [&](search::Secret secret) {
      return protocol.roles[secret.role].symbols[secret.symbol].name == "K";
    });
  };
  EXPECT_TRUE(offersKey(frog));
  EXPECT_FALSE(offersKey(edited(frog, "{Ta, B, K}k(A, S)", "B, {Ta, K}k(A, S)")));
  EXPECT_FALSE(offersKey(edited(frog, "{Ts, A, K}k(B, S)", "K, {Ts, A}k(B, S)")));
}

TEST(Invariant, ItsSecretsPruneTheSearch) {
  const Library library = valid(edited(frog, "B keeps K secret", "A keeps h(K) secret"));
  const Protocol& protocol = library.protocols.back();
  const std::vector<Symbol>& symbols = protocol.roles.front().symbols;
  const search::Secret key{0, static_cast<std::size_t>(findSymbol(protocol.roles.front(), "K") - symbols.data())};
  Limits limits(600, 1000, {});
  EXPECT_FALSE(
      search::find(protocol, protocol.goals.front(), search::Quarry::Attack, {.maxRuns = 6}, limits).isExhaustive);
  EXPECT_TRUE(
      search::find(protocol, protocol.goals.front(), search::Quarry::Attack, {.maxRuns = 6, .secrets = {key}}, limits)
          .isExhaustive);
}

}  // namespace
}  // namespace pedigree::narrations
