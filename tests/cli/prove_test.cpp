#include <SQLiteCpp/SQLiteCpp.h>

#include <nlohmann/json.hpp>

#include "core/result/json.h"
#include "tests/cli/program.h"

namespace pedigree {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

std::vector<std::string> verdictsIn(const Ending& ending) {
  std::vector<std::string> verdicts;
  const Json report = Json::parse(ending.out);
  for (const Json& protocol : report.at("protocols")) {
    for (const Json& goal : protocol.at("goals")) {
      verdicts.push_back(protocol.value("name", "") + "." + goal.value("name", "") + " " + goal.value("verdict", ""));
    }
  }
  return verdicts;
}

Json firstGoalIn(const Ending& ending) {
  return Json::parse(ending.out).at("protocols").at(0).at("goals").at(0);
}

TEST_F(CommandLine, WhenAllIsProvedTheStatusIsZeroAndNothingGoesToStandardError) {
  const Ending ending = run("prove sound.pdg");
  EXPECT_EQ(ending.status, 0);
  EXPECT_THAT(ending.out, AllOf(ContainsRegex("proved \\(first-order\\) +real: A authenticates B"),
                                HasSubstr("Facts used: "), HasSubstr("2 goals: 2 proved.")));
  EXPECT_EQ(ending.err, "");
}

TEST_F(CommandLine, TheTextTheJsonAndTheHtmlReportStateTheScopeOfAProof) {
  EXPECT_THAT(run("prove sound.pdg").out, HasSubstr("Scope: Matching is typed."));
  EXPECT_EQ(firstGoalIn(run("prove sound.pdg --json")).at("scope").at(0), "Matching is typed.");
  ASSERT_EQ(run("export sound.pdg --what proof -o report.html").status, 0);
  EXPECT_THAT(folder.read("report.html"), ContainsRegex("Scope[^M]*Matching is typed\\."));
}

TEST_F(CommandLine, AnAttackIsToldAndTheStatusIsOne) {
  const Ending ending = run("prove flawed.pdg");
  EXPECT_EQ(ending.status, 1);
  EXPECT_THAT(ending.out, AllOf(ContainsRegex("attack +got: B keeps x secret"), HasSubstr("1. The attacker sends"),
                                HasSubstr("4 goals: 3 proved, 1 attack.")));
}

TEST_F(CommandLine, AGoalThatIsLeftOpenGivesStatusThree) {
  const Ending ending = run("prove flawed.pdg --goal got --method first-order --json");
  EXPECT_EQ(ending.status, 3);
  EXPECT_THAT(verdictsIn(ending), ElementsAre("Sealed.got unknown"));
}

TEST_F(CommandLine, AFileWithNoGoalsIsNotCalledProved) {
  folder.write("idle.pdg", "protocol P[A, B] {\n}\n");
  const Ending ending = run("prove idle.pdg --json");
  EXPECT_EQ(ending.status, 3);
  EXPECT_THAT(verdictsIn(ending), ElementsAre());
}

TEST_F(CommandLine, TheJsonListsTheFilesOwnGoalsInOrder) {
  EXPECT_THAT(verdictsIn(run("prove flawed.pdg --json")),
              ElementsAre("Sealed.sent proved", "Sealed.got attack", "Back.real proved", "Back.same proved"));
}

TEST_F(CommandLine, TheJsonHoldsTheTraceOfAnAttack) {
  const Json goal = firstGoalIn(run("prove flawed.pdg --json --goal got"));
  EXPECT_EQ(goal.at("role"), "B");
  EXPECT_EQ(goal.at("method"), "search");
  EXPECT_EQ(goal.at("assumptions"), Json::array());
  EXPECT_TRUE(goal.at("seconds").is_number());
  EXPECT_EQ(goal.at("trace").at("schedule"), Json::array({0}));
  EXPECT_EQ(goal.at("story").at("steps").size(), 2U);
}

TEST_F(CommandLine, AnImportedProtocolCanBeAskedForByName) {
  EXPECT_THAT(verdictsIn(run("prove flawed.pdg --json --protocol Signed --goal same")),
              ElementsAre("Signed.same proved"));
}

TEST_F(CommandLine, InheritanceCanBeSwitchedOff) {
  const std::string command = "prove flawed.pdg --json --protocol Back --goal real";
  EXPECT_EQ(firstGoalIn(run(command)).at("method"), "inherited");
  EXPECT_EQ(firstGoalIn(run(command + " --no-inherit")).at("method"), "first-order");
}

TEST_F(CommandLine, UntypedMatchingFindsATypeFlaw) {
  folder.write("flaw.pdg", R"(protocol P[A, B] {
    A: new x
    A -> B: {x}k(A, B), {A, B}k(A, B)
    goal kept: B keeps x secret
  })");
  EXPECT_EQ(run("prove flaw.pdg").status, 0);
  EXPECT_EQ(run("prove flaw.pdg --untyped").status, 1);
}

TEST_F(CommandLine, TooFewRunsForAnAttackGiveABoundAndNoProof) {
  folder.write("replay.pdg", R"(protocol P[A, B] {
    A: new x
    A -> B: {B, x}sk(A)
    goal once: B agrees injectively with A on x
  })");
  const Ending ending = run("prove replay.pdg --max-runs 2");
  EXPECT_EQ(ending.status, 3);
  EXPECT_THAT(ending.out, HasSubstr("bounded (2 runs)"));
  EXPECT_EQ(run("prove replay.pdg --max-runs 3").status, 1);
}

TEST_F(CommandLine, AMistakeIsShownWithItsLineAndACaret) {
  folder.write("wrong.pdg", "protocol P[A, B] {\n  A: new Na\n  A -> B: na\n}\n");
  EXPECT_THAT(refusalOf("prove wrong.pdg --json"),
              AllOf(StartsWith("wrong.pdg:3:11: error: "), HasSubstr("\n  A -> B: na\n          ^\n")));
}

TEST_F(CommandLine, AFileThatCannotBeReadIsNamedWithTheCause) {
  std::filesystem::create_directory(folder / "folder.pdg");
  EXPECT_THAT(refusalOf("prove absent.pdg"), ContainsRegex("absent.pdg.*no such file"));
  EXPECT_THAT(refusalOf("prove folder.pdg"), HasSubstr("not a regular file"));
  EXPECT_THAT(refusalOf("prove sound.pgd"), HasSubstr("did you mean 'pdg'?"));
  EXPECT_THAT(refusalOf("prove absent.pedigree"), HasSubstr("cannot open this workspace"));
}

TEST_F(CommandLine, AMisspeltWordGetsASuggestion) {
  EXPECT_THAT(refusalOf("porve sound.pdg"), HasSubstr("did you mean 'prove'?"));
  EXPECT_THAT(refusalOf("prove sound.pdg --jsno"), HasSubstr("did you mean '--json'?"));
  EXPECT_THAT(refusalOf("prove sound.pdg --method serach"), HasSubstr("did you mean 'search'?"));
  EXPECT_THAT(refusalOf("prove sound.pdg --protocol signed"), HasSubstr("did you mean 'Signed'?"));
  EXPECT_THAT(refusalOf("prove sound.pdg --goal other"), HasSubstr("choose from real and same"));
}

TEST_F(CommandLine, ANumberOutOfRangeIsRefused) {
  for (const std::string option : {"--jobs=0", "--max-runs=-1", "--max-runs=2.5", "--time-limit=nan", "--time-limit=5s",
                                   "--memory-limit=99999999999999999999999"}) {
    EXPECT_THAT(refusalOf("prove sound.pdg " + option), HasSubstr(option.substr(0, option.find('=')) + " takes a"));
  }
}

TEST_F(CommandLine, HelpIsNoErrorButAMissingCommandIs) {
  const Ending ending = run("prove --help");
  EXPECT_EQ(ending.status, 0);
  EXPECT_THAT(ending.out, HasSubstr("--time-limit"));
  EXPECT_THAT(refusalOf(""), HasSubstr("prove or export"));
}

TEST_F(CommandLine, AWorkspaceKeepsResultsAndGivesThemBack) {
  ASSERT_EQ(run("export flawed.pdg --what derivation -o w.pedigree").status, 0);
  const Ending first = run("prove w.pedigree --json");
  EXPECT_EQ(verdictsIn(first), verdictsIn(run("prove flawed.pdg --json")));

  SQLite::Database database((folder / "w.pedigree").string(), SQLite::OPEN_READWRITE);
  EXPECT_EQ(database.exec("UPDATE results SET result = json_set(result, '$.explanation', 'From the file.')"), 4);
  EXPECT_EQ(firstGoalIn(run("prove w.pedigree --json")).at("explanation"), "From the file.");
  EXPECT_NE(firstGoalIn(run("prove w.pedigree --json --untyped")).at("explanation"), "From the file.");
}

}  // namespace
}  // namespace pedigree
