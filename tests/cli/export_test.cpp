#include "tests/cli/program.h"

namespace pedigree {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

class Export : public CommandLine {
 protected:
  std::string exported(const std::string& arguments, const std::string& output) {
    const Ending ending = run("export " + arguments + " -o " + output);
    EXPECT_EQ(ending.status, 0) << ending.err;
    return folder.read(output);
  }
};

TEST_F(Export, TextSurvivesATripThroughAWorkspaceWithItsComments) {
  exported("sound.pdg --what derivation", "w.pedigree");
  EXPECT_EQ(exported("w.pedigree --what derivation", "back.pdg"), folder.read("sound.pdg"));
}

TEST_F(Export, AWorkspaceInAnotherFolderStillFindsItsImports) {
  std::filesystem::create_directory(folder / "elsewhere");
  exported("flawed.pdg --what derivation", "elsewhere/w.pedigree");
  EXPECT_EQ(run("prove elsewhere/w.pedigree --protocol Back").status, 0);
}

TEST_F(Export, ADerivedProtocolIsWrittenOutSoThatItStandsAlone) {
  EXPECT_THAT(exported("flawed.pdg --what run --protocol Back", "back.pdg"), HasSubstr("A -> B: {x, B}sk(A)"));
  std::filesystem::remove(folder / "sound.pdg");
  EXPECT_THAT(run("prove back.pdg").out, HasSubstr("2 goals: 2 proved."));
}

TEST_F(Export, AProtocolHasTheSameVerdictsInSpdl) {
  exported("flawed.pdg --what run --protocol Sealed", "sealed.spdl");
  EXPECT_THAT(run("prove sealed.spdl").out, HasSubstr("2 goals: 1 proved, 1 attack."));
}

TEST_F(Export, AGoalThatSpdlLacksIsRefusedAtItsLineUnlessItIsLeftOut) {
  EXPECT_THAT(refusalOf("export sound.pdg --what run -o p.spdl"), StartsWith("sound.pdg:7:"));
  EXPECT_THAT(exported("sound.pdg --what run --goal same", "p.spdl"), HasSubstr("Commit"));
}

TEST_F(Export, AnSExpressionHoldsTheLineageTheDrawingTheRolesAndTheGoals) {
  EXPECT_THAT(exported("flawed.pdg --what run --protocol Back", "p.sexp"),
              AllOf(StartsWith("(protocol Back\n"), HasSubstr("(parent Signed"), HasSubstr("(message B A x)"),
                    HasSubstr(R"((send "2" A B (encrypt (tuple x B) (sk A))))"),
                    HasSubstr(R"((goal same "B agrees with A on x")")));
}

TEST_F(Export, OddNamesAndTextsAreQuotedInAnSExpression) {
  folder.write("odd.pdg", "protocol P[A', B] {\n  A' -> B: \"(\\\")\"\n}\n");
  EXPECT_THAT(exported("odd.pdg --what run", "p.sexp"), HasSubstr(R"x((message |A'| B "(\")"))x"));
}

TEST_F(Export, AProofIsWrittenInNumberedSteps) {
  EXPECT_THAT(exported("sound.pdg --what proof --goal real", "proof.txt"),
              AllOf(StartsWith("Signed.real: A authenticates B\n  Verdict: proved (first-order)"), HasSubstr("  2. "),
                    ContainsRegex("By .*honesty")));
}

TEST_F(Export, AFactThatIsSwitchedOffIsMarkedForPeopleAndKeptFromProvers) {
  std::string text = folder.read("sound.pdg");
  folder.write("off.pdg", text.insert(text.find("  goal real"), "  without honesty_2\n"));
  EXPECT_THAT(exported("off.pdg --what obligations", "o.txt"), HasSubstr("honesty_2 (honesty, switched off)"));
  for (const std::string output : {"o.smt2", "o.tptp", "o.sexp"}) {
    EXPECT_THAT(exported("sound.pdg --what obligations", output), HasSubstr("honesty_2"));
    EXPECT_THAT(exported("off.pdg --what obligations", output), Not(HasSubstr("honesty_2")));
  }
}

TEST_F(Export, AnAttackIsWrittenAsItsStory) {
  EXPECT_THAT(exported("flawed.pdg --what attack", "a.txt"), StartsWith("Attack on Sealed: B keeps x secret\n"));
}

TEST_F(Export, DrawingsNeedNoDisplay) {
  EXPECT_THAT(exported("sound.pdg --what run", "run.svg"), HasSubstr("<svg"));
  EXPECT_THAT(exported("flawed.pdg --what attack", "attack.PNG"), StartsWith("\x89PNG"));
  EXPECT_THAT(exported("flawed.pdg --what derivation", "graph.pdf"), StartsWith("%PDF"));
}

TEST_F(Export, ARequestThatPicksOutNothingSaysWhatThereIs) {
  EXPECT_THAT(refusalOf("export flawed.pdg --what run -o p.pdg"), HasSubstr("which one to export: Sealed and Back"));
  EXPECT_THAT(refusalOf("export sound.pdg --what attack -o a.txt"), HasSubstr("Signed.real is proved"));
  EXPECT_THAT(refusalOf("export sound.pdg --what obligations --goal same -o o.smt2"), HasSubstr("no obligation"));
  EXPECT_THAT(refusalOf("export sound.pdg --what obligations -o o.smt"), HasSubstr("did you mean 'smt2'?"));
  EXPECT_THAT(refusalOf("export sound.pdg --what attack -o a.dot"), HasSubstr("which has svg, png, pdf and txt"));
  EXPECT_THAT(refusalOf("export sound.pdg -o p.pdg"), HasSubstr("--what"));
}

TEST_F(Export, NoFileIsLost) {
  const std::string source = folder.read("sound.pdg");
  EXPECT_THAT(refusalOf("export sound.pdg --what run -o ./sound.pdg"), HasSubstr("would replace the input"));
  EXPECT_THAT(refusalOf("export flawed.pdg --what run -o sound.pdg"), HasSubstr("--protocol"));
  EXPECT_EQ(folder.read("sound.pdg"), source);

  const std::string workspace = exported("sound.pdg --what derivation", "w.pedigree");
  EXPECT_THAT(refusalOf("export flawed.pdg --what derivation -o w.pedigree"), HasSubstr("this workspace exists"));
  EXPECT_EQ(folder.read("w.pedigree"), workspace);
}

TEST_F(Export, AnOutputThatCannotBeWrittenGivesStatusThree) {
  const Ending ending = run("export sound.pdg --what run -o absent/p.pdg");
  EXPECT_EQ(ending.status, 3);
  EXPECT_THAT(ending.err, HasSubstr("cannot write this file"));
}

}  // namespace
}  // namespace pedigree
