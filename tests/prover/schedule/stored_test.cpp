#include <gmock/gmock.h>

#include "core/result/json.h"
#include "core/text/bundled.h"
#include "tests/support/proving.h"

namespace pedigree::narrations {
namespace {

const std::string bareNonce =
    protocolOf("A: new x; A -> B: {x}pk(B); goal g: B keeps x secret; goal kept: A keeps x secret");

Result provedWith(const Library& library, Task task, Result stored) {
  stored.explanation = "stored";
  return resultsOf(library, {task}, {}, {{fingerprint(library, task, {}), stored}}).front();
}

TEST(StoredAttack, ATrueOneIsBelievedAndATamperedOneIsFoundAnew) {
  const Library library = valid(bareNonce);
  const Task task = taskOf(library, "g");
  const Result found = resultsOf(library, {task}).front();
  ASSERT_EQ(found.verdict, Verdict::Attack);
  EXPECT_EQ(provedWith(library, task, found).explanation, "stored");
  const std::vector<std::function<void(Result&)>> tamperings{
      [](Result& result) { result.attack.reset(); },
      [](Result& result) { result.attack = Trace{}; },
      [](Result& result) { result.attack->schedule.clear(); },
      [](Result& result) { result.attack->schedule.push_back(7); },
      [](Result& result) { result.attack->victim = 7; },
      [](Result& result) { result.attack->runs.front().role = 7; },
      [](Result& result) { result.attack->runs.front().values.clear(); },
      [](Result& result) { result.attack->atoms.clear(); },
      [](Result& result) { result.refutations.push_back({"anything"}); }};
  for (std::size_t i = 0; i < tamperings.size(); ++i) {
    Result tampered = found;
    tamperings[i](tampered);
    const Result result = provedWith(library, task, tampered);
    EXPECT_EQ(result.explanation, found.explanation) << i;
    EXPECT_EQ(result.attack, found.attack) << i;
  }
}

TEST(StoredAttack, OneOnAnotherGoalDoesNotRefuteATrueGoal) {
  const Library library = valid(bareNonce);
  const Result attack = resultsOf(library, {taskOf(library, "g")}).front();
  EXPECT_EQ(provedWith(library, taskOf(library, "kept"), attack).verdict, Verdict::Proved);
}

TEST(StoredAttack, OneOnPrivacyIsBelievedOnlyWhereTheVariantsDiffer) {
  const std::string named = protocolOf("A: new x; A -> B: A, {x}pk(B); goal g: A stays anonymous");
  const Library open = valid(named);
  const Result attack = resultsOf(open, {{0, 0}}).front();
  ASSERT_EQ(attack.verdict, Verdict::Attack);
  ASSERT_TRUE(attack.attack->distinction);
  EXPECT_EQ(provedWith(open, {0, 0}, attack).explanation, "stored");
  EXPECT_EQ(provedWith(valid(edited(named, "A, {x}pk(B)", "{A, x}pk(B)")), {0, 0}, attack).verdict, Verdict::Proved);
}

TEST(StoredAttack, AnActiveOneDoesNotRefuteAGoalAgainstAnEavesdropper) {
  const Result attack = resultOf(bareNonce);
  const Library passive = valid(edited(bareNonce, "B keeps x secret", "B keeps x secret to an eavesdropper"));
  EXPECT_EQ(provedWith(passive, taskOf(passive, "g"), attack).verdict, Verdict::Proved);
}

TEST(StoredAttack, EachInTheLessonsSurvivesStoringAndIsBelieved) {
  std::size_t attacks = 0;
  for (const std::string& lesson : bundledDerivations()) {
    const Library library = valid("import \"" + lesson + "\"\n");
    const ProveOptions options{.method = Method::Search, .maxRuns = 2};
    for (std::size_t index = 0; index < library.protocols.size(); ++index) {
      for (Task task{index, 0}; task.goal < library.protocols[index].goals.size(); ++task.goal) {
        const Result result = resultsOf(library, {task}, options).front();
        if (!result.attack) continue;
        ++attacks;
        EXPECT_TRUE(isBelievable(library, task, options, readResult(writeResult(result)).value()))
            << library.protocols[index].name << " " << task.goal;
      }
    }
  }
  EXPECT_GT(attacks, 50U);
}

}  // namespace
}  // namespace pedigree::narrations
