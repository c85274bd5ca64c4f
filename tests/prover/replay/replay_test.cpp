#include "prover/replay/replay.h"

#include <gmock/gmock.h>

#include "tests/support/written_trace.h"

namespace pedigree {
namespace {

using testing::HasSubstr;
using written::term;

constexpr const char* accepted = "accepted";
constexpr const char* goalHolds = "the goal holds in this execution";

std::string judged(const Protocol& protocol, std::size_t goal, const Trace& trace,
                   Matching matching = Matching::Typed) {
  return flawInAttack(protocol, protocol.goals.at(goal), trace, matching).value_or(accepted);
}

class LowesAttack : public testing::Test {
 protected:
  [[nodiscard]] std::string judgement() const { return judged(protocol, 0, trace); }
  Atom& atom(const std::string& name) { return *std::ranges::find(trace.atoms, name, &Atom::name); }

  Protocol protocol = written::protocol(written::needhamSchroeder);
  Trace trace = written::relayedRun(protocol, "Eve");
};

TEST_F(LowesAttack, ItBreaksSecrecyAgreementAndAuthenticity) {
  for (std::size_t goal = 0; goal < 3; ++goal) EXPECT_EQ(judged(protocol, goal, trace), accepted);
}

TEST_F(LowesAttack, TheHonestRunIsAWitnessButNoAttack) {
  trace = written::relayedRun(protocol, "Bob");
  for (std::size_t goal = 0; goal < 3; ++goal) {
    EXPECT_EQ(flawInWitness(protocol, protocol.goals[goal], trace), std::nullopt);
    EXPECT_EQ(judged(protocol, goal, trace), goalHolds);
  }
}

TEST_F(LowesAttack, ItFailsOnTheRepairedProtocol) {
  std::string repaired = written::needhamSchroeder;
  repaired.replace(repaired.find("{Na, Nb}"), 8, "{Na, Nb, B}");
  EXPECT_THAT(judged(written::protocol(repaired), 0, trace), HasSubstr("cannot derive {Na1, Nb2, Eve}pk(Alice)"));
}

TEST_F(LowesAttack, NoOtherOrderOfItsStepsIsAccepted) {
  const std::vector<std::size_t> original = trace.schedule;
  std::ranges::sort(trace.schedule);
  do {
    if (trace.schedule == original) continue;
    EXPECT_THAT(judgement(), HasSubstr("cannot derive"));
  } while (std::ranges::next_permutation(trace.schedule).found);
}

TEST_F(LowesAttack, NoStepCanBeLeftOut) {
  for (std::ptrdiff_t step = 0; step < std::ssize(trace.schedule); ++step) {
    Trace shorter = trace;
    shorter.schedule.erase(shorter.schedule.begin() + step);
    EXPECT_NE(judged(protocol, 0, shorter), accepted) << step;
  }
}

TEST_F(LowesAttack, NoValueCanBeChangedOrLeftOut) {
  for (std::size_t run = 0; run < trace.runs.size(); ++run) {
    for (const auto& [name, value] : trace.runs[run].values) {
      Trace changed = trace;
      changed.runs[run].values.erase(name);
      EXPECT_NE(judged(protocol, 0, changed), accepted) << "without " << name;
      for (const Atom& other : trace.atoms) {
        changed.runs[run].values[name] = Term::name(other.name);
        EXPECT_EQ(judged(protocol, 0, changed) == accepted, other.name == value.label()) << name << " = " << other.name;
      }
    }
  }
}

TEST_F(LowesAttack, AnHonestAgentsKeyIsNotTheAttackers) {
  atom("Eve").origin = Atom::Origin::HonestAgent;
  EXPECT_THAT(judgement(), HasSubstr("cannot derive"));
}

TEST_F(LowesAttack, AVictimWithADishonestPartnerDoesNotCount) {
  trace = written::trace(protocol, {{1, {{"A", "Eve"}, {"B", "Bob"}, {"Na", "e"}, {"Nb", "Nb1"}}}}, {0, 0, 0}, 0);
  EXPECT_THAT(judgement(), HasSubstr("dishonest partner"));
}

TEST_F(LowesAttack, AFreshValueCannotBeTheAttackers) {
  atom("Nb2").origin = Atom::Origin::Attacker;
  EXPECT_THAT(judgement(), HasSubstr("Nb2 is not fresh"));
}

TEST_F(LowesAttack, TwoRunsCannotMakeOneValue) {
  trace.runs.push_back(trace.runs[0]);
  EXPECT_THAT(judgement(), HasSubstr("Na1 is not fresh"));
}

TEST_F(LowesAttack, IndicesOutOfRangeAreFlawsAndNotCrashes) {
  std::vector<Trace> broken(5, trace);
  broken[0].victim = 2;
  broken[1].victim = 0;
  broken[2].schedule.push_back(7);
  broken[3].schedule.push_back(1);
  broken[4].runs[0].role = 2;
  for (const Trace& one : broken) EXPECT_NE(judged(protocol, 0, one), accepted);
}

TEST_F(LowesAttack, SpdlsWeakerClaimsAreJudgedOnTheSameTrace) {
  protocol.goals[0].property = Aliveness{.roles = {"A"}};
  EXPECT_EQ(judgement(), goalHolds);
  protocol.goals[0].property = Aliveness{.roles = {"A"}, .sameAgents = true};
  EXPECT_EQ(judgement(), accepted);
  protocol.goals[0].property = Synchronisation{.links = {{0, 0, 1, 0}}};
  EXPECT_EQ(judgement(), accepted);
  EXPECT_EQ(judged(protocol, 0, written::relayedRun(protocol, "Bob")), goalHolds);
}

TEST(Replay, AReplayBreaksInjectiveAgreementOnly) {
  const Protocol protocol = written::protocol(R"(protocol P[A, B] {
    A: new x
    A -> B: {B, x}sk(A)
    goal plain: B agrees with A on x
    goal once: B agrees injectively with A on x
  })");
  const std::map<std::string, std::string> values{{"A", "Alice"}, {"B", "Bob"}, {"x", "x1"}};
  const Trace trace = written::trace(protocol, {{0, values}, {1, values}, {1, values}}, {0, 1, 2}, 2);
  EXPECT_EQ(judged(protocol, 0, trace), goalHolds);
  EXPECT_EQ(judged(protocol, 1, trace), accepted);
}

TEST(Replay, KeysLeakOnlyOnceTheVictimHasFinished) {
  const Protocol protocol = written::protocol(R"(protocol P[A, B] {
    A: new x
    A -> B: {x}k(A, B)
    goal now: B keeps x secret
    goal later: B keeps x secret after keys leak
  })");
  const std::map<std::string, std::string> values{{"A", "Alice"}, {"B", "Bob"}, {"x", "x1"}};
  const Trace trace = written::trace(protocol, {{0, values}, {1, values}}, {0, 1}, 1);
  EXPECT_EQ(judged(protocol, 0, trace), goalHolds);
  EXPECT_EQ(judged(protocol, 1, trace), accepted);
  EXPECT_THAT(judged(protocol, 1, written::trace(protocol, {{1, values}}, {0}, 0)), HasSubstr("cannot derive"));
}

TEST(Replay, ATypeFlawNeedsUntypedMatching) {
  const Protocol protocol = written::protocol(R"(protocol P[A, B] {
    A: new x
    A -> B: {x}pk(B)
    goal kept: B keeps x secret
  })");
  const Trace trace = written::trace(protocol, {{1, {{"A", "Alice"}, {"B", "Bob"}, {"x", "Alice, Bob"}}}}, {0}, 0);
  EXPECT_THAT(judged(protocol, 0, trace), HasSubstr("wrong type"));
  EXPECT_EQ(judged(protocol, 0, trace, Matching::Untyped), accepted);
}

TEST(Replay, AnAgentTalksToItselfUnlessTheRolesAreDistinct) {
  const std::string rest = "A: new x\n A -> B: x\n goal kept: A keeps x secret\n}";
  const Protocol loose = written::protocol("protocol P[A, B] {\n" + rest);
  const Trace trace = written::trace(loose, {{0, {{"A", "Alice"}, {"B", "Alice"}, {"x", "x1"}}}}, {0}, 0);
  EXPECT_EQ(judged(loose, 0, trace), accepted);
  EXPECT_THAT(judged(written::protocol("protocol P[A, B] {\n distinct A, B\n" + rest), 0, trace),
              HasSubstr("two roles that are distinct"));
}

TEST(Replay, TheAttackerRaisesPowersButCannotCombineTwo) {
  Protocol protocol = written::protocol(R"(protocol P[A, B] {
    A: new x, y
    A -> B: "g"^x, "g"^y
    goal kept: A keeps x secret
  })");
  const Trace trace = written::trace(protocol, {{0, {{"A", "Alice"}, {"B", "Bob"}, {"x", "x1"}, {"y", "y1"}}}}, {0}, 0);
  protocol.goals[0].property = Secrecy{term(R"(("g"^x)^y)")};
  EXPECT_EQ(judged(protocol, 0, trace), goalHolds);
  protocol.goals[0].property = Secrecy{term(R"(("g"^"public")^y)")};
  EXPECT_EQ(judged(protocol, 0, trace), accepted);
}

}  // namespace
}  // namespace pedigree
