#include <fstream>
#include <nlohmann/json.hpp>

#include "core/result/json.h"
#include "core/text/bundled.h"
#include "tests/cli/program.h"

namespace pedigree {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

constexpr const char* guarded = R"(protocol G[A, B, S] {
  trusted S
  S: new key K for A, B
  S ~> A: authorise K
  S ~> B: authorise K
  A ~> B: authenticate K unless K leaks
  leak K
  goal same: B agrees with A on K
}
protocol Overheard[A, B, S] = refine(G) {
  S: new key K
  S *-> A: K
  S ->* B: K
  A *-> B under K: A
}
)";

constexpr const char* expiring = R"(protocol T[A, B] {
  lifetime L
  A: new key K
  A: new time T
  A *->* B: K, T
  B: accept K once
  B: new N
  B *->* A under K: N
  leak K after T + L
  goal kept: B keeps N secret
  goal young: B finds K recent within L
}
)";

class Refinements : public CommandLine {
 protected:
  Refinements() {
    for (const std::string lesson : {"authentication.pdg", "key-transport.pdg"})
      folder.write(lesson, std::string(bundledText("derivations/" + lesson).value()));
    folder.write("guarded.pdg", guarded);
    folder.write("expiring.pdg", expiring);
  }

  std::string exported(const std::string& arguments, const std::string& output) {
    const Ending ending = run("export " + arguments + " -o " + output);
    EXPECT_EQ(ending.status, 0) << ending.err;
    return folder.read(output);
  }
};

// What an SVG file says, without where it says it, which depends on the fonts at hand.
std::multiset<std::string> wordsIn(const std::string& svg) {
  std::multiset<std::string> words;
  for (std::size_t end = svg.find("</text>"); end != std::string::npos; end = svg.find("</text>", end + 1)) {
    const std::size_t start = svg.rfind('>', end) + 1;
    words.insert(svg.substr(start, end - start));
  }
  return words;
}

TEST_F(Refinements, ObligationsFollowTheGoalsUnderTheirParentsName) {
  const Ending ending = run("prove authentication.pdg --protocol iso3");
  EXPECT_EQ(ending.status, 0);
  EXPECT_THAT(ending.out, ContainsRegex("proved \\(inherited\\) +entity:.*\n  Obligations for refining a2:\n"
                                        "  proved \\(comparison\\) +a2_actions"));
}

TEST_F(Refinements, TheJsonMarksOnlyGeneratedObligations) {
  const Json goals = Json::parse(run("prove authentication.pdg --protocol a1 --json").out)["protocols"][0]["goals"];
  EXPECT_FALSE(goals.at(0).contains("obligation"));
  EXPECT_EQ(goals.at(1).at("obligation"), "a0");
}

TEST_F(Refinements, ComparisonIsNoMethodToChoose) {
  EXPECT_THAT(refusalOf("prove authentication.pdg --method comparison"), HasSubstr("first-order"));
}

TEST_F(Refinements, AFailedMessageAbstractionShowsWhatWasSentInstead) {
  EXPECT_THAT(
      run("prove authentication.pdg --protocol iso3Nameless --goal a2_message2").out,
      AllOf(HasSubstr("has accepted what stands for 'Bob *-> Alice: "), HasSubstr("has sent 'Bob *-> Carol: ")));
}

TEST_F(Refinements, AFailedObligationNamesTheGuardOrTheValue) {
  EXPECT_THAT(run("prove guarded.pdg --protocol Overheard").out,
              AllOf(HasSubstr("In G, the guard 'A ~> B: authenticate K unless K leaks' would have stopped it"),
                    HasSubstr("which S made. G does not allow that"), HasSubstr("on an authentic channel under K#"),
                    Not(HasSubstr("is false"))));
}

TEST_F(Refinements, ALeakIsAStepOfTheStoryAndNoRun) {
  const Json story = Json::parse(run("prove guarded.pdg --protocol G --json").out)["protocols"][0]["goals"][0]["story"];
  EXPECT_EQ(story.at("runs").size(), 2) << "B and the server";
  EXPECT_THAT(story.at("steps").dump(),
              ContainsRegex("leaks to the attacker.*guard asks nothing, since K#. has leaked"));
}

TEST_F(Refinements, AStoryTellsTheTime) {
  EXPECT_THAT(run("prove expiring.pdg --goal kept").out,
              ContainsRegex("reads the clock: T = @0.*replay cache.*@0 \\+ L is over.*has expired, and leaks"));
  EXPECT_THAT(run("prove expiring.pdg --goal young").out, HasSubstr("issued it at @0, and L lasts only"));
  EXPECT_THAT(exported("expiring.pdg --what attack --goal kept", "a.svg"), HasSubstr(" leaks</text>"));
}

TEST_F(Refinements, AnSExpressionHoldsEveryStatementOfTheDrawing) {
  EXPECT_THAT(
      exported("expiring.pdg --what run", "t.sexp"),
      AllOf(HasSubstr("(lifetime L)"), HasSubstr("(new-time A T)"), HasSubstr("(accept-once B K)"),
            HasSubstr("(message B A N (secure K))"), HasSubstr("(leak K T L)"), HasSubstr("(flags helper attackers)")));
  EXPECT_THAT(exported("guarded.pdg --what run --protocol G", "g.sexp"),
              AllOf(HasSubstr("(new-key S K (for A B))"), HasSubstr("(authenticate A B K (unless-leaked K))")));
}

TEST_F(Refinements, TheGraphInTheManualIsCurrent) {
  std::ifstream file(PEDIGREE_DOCS "/key-transport.svg");
  const std::multiset<std::string> shown = wordsIn({std::istreambuf_iterator<char>(file), {}});
  EXPECT_THAT(shown, testing::Contains("level 2: channels"));
  EXPECT_EQ(shown, wordsIn(exported("key-transport.pdg --what derivation", "graph.svg")))
      << "pedigree export derivations/key-transport.pdg --what derivation -o docs/key-transport.svg";
}

}  // namespace
}  // namespace pedigree
