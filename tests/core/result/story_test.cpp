#include "core/result/story.h"

#include <gmock/gmock.h>

#include "tests/support/written_trace.h"

namespace pedigree {
namespace {

using testing::HasSubstr;

class StoryOfLowesAttack : public testing::Test {
 protected:
  [[nodiscard]] Story told(std::size_t goal) const { return tellAttack(protocol, protocol.goals.at(goal), trace); }

  Protocol protocol = written::protocol(written::needhamSchroeder);
  Trace trace = written::relayedRun(protocol, "Eve");
};

TEST_F(StoryOfLowesAttack, ItSaysWhoBelievesWhatAndNumbersTheSteps) {
  EXPECT_EQ(told(0).title, "Attack on NS: B keeps Nb secret");
  EXPECT_EQ(toText(told(0)), R"(Alice as A takes Eve (dishonest) for B, and makes Na1.
Bob as B takes Alice for A, and makes Nb2.
1. Alice as A sends {Alice, Na1}pk(Eve) to Eve, who is the attacker.
2. The attacker sends {Alice, Na1}pk(Bob) to Bob as B, as if from Alice.
3. Bob as B sends {Na1, Nb2}pk(Alice); it reaches Alice as A (as if from Eve).
4. Alice as A sends {Nb2}pk(Eve) to Eve, who is the attacker.
5. The attacker sends {Nb2}pk(Bob) to Bob as B, as if from Alice.
6. The attacker now knows Nb2, which Bob as B holds as the secret Nb.
)");
}

TEST_F(StoryOfLowesAttack, AMessageThatPassesUnchangedIsOneArrow) {
  const Story story = told(0);
  EXPECT_EQ(story.events.at(2).from, 1U);
  EXPECT_EQ(story.events.at(2).to, 0U);
  EXPECT_EQ(story.events.at(0).to, std::nullopt);
  EXPECT_TRUE(story.runs.at(1).isVictim);
}

TEST_F(StoryOfLowesAttack, AFailedAgreementNamesTheValueThatDiffers) {
  EXPECT_THAT(told(1).events.back().sentence, HasSubstr("Alice has no such run in role A. Alice as A has B = Eve."));
}

TEST_F(StoryOfLowesAttack, AFailedAuthenticityNamesTheActionThatIsMissing) {
  EXPECT_THAT(told(2).events.back().sentence, HasSubstr("Alice has not sent {Alice, Na1}pk(Bob) (message 1)"));
}

TEST_F(StoryOfLowesAttack, ARefutationEndsWithTheSecretAndTheAssumption) {
  const Story story = tellRefutation(protocol, protocol.goals.at(2), {"safe", Term::name("Na"), trace});
  EXPECT_THAT(story.events.back().sentence, testing::ContainsRegex("now knows Na1.*the assumption safe is false"));
}

class StoryOfOneMessage : public testing::Test {
 protected:
  Protocol protocol = written::protocol(R"(protocol P[A, B] {
    A: new x
    A -> B: {x}k(A -> B)
    goal once: B agrees injectively with A on x
    goal later: B keeps x secret after keys leak
  })");
  std::map<std::string, std::string> values{{"A", "Alice"}, {"B", "Bob"}, {"x", "x1"}};
};

TEST_F(StoryOfOneMessage, AReplayIsCalledOneAndItsTwoRunsAreToldApart) {
  const Trace trace = written::trace(protocol, {{0, values}, {1, values}, {1, values}}, {0, 1, 2}, 2);
  const std::string text = toText(tellAttack(protocol, protocol.goals[0], trace));
  EXPECT_THAT(text, HasSubstr("The attacker replays the message of step 1 to Bob as B (run 3)"));
  EXPECT_THAT(text, HasSubstr("rest on one run of Alice in role A"));
}

TEST_F(StoryOfOneMessage, TheKeysLeakAfterTheVictimsLastStep) {
  const Trace trace = written::trace(protocol, {{0, values}, {1, values}}, {0, 1}, 1);
  std::vector<Story::Event::Kind> kinds;
  for (const Story::Event& event : tellAttack(protocol, protocol.goals[1], trace).events) kinds.push_back(event.kind);
  using enum Story::Event::Kind;
  EXPECT_THAT(kinds, testing::ElementsAre(Message, Leak, Failure));
}

}  // namespace
}  // namespace pedigree
