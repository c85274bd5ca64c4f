#include "tests/cli/program.h"

namespace pedigree {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class FormulaExport : public CommandLine {
 protected:
  FormulaExport() {
    folder.write("known.pdg",
                 "import \"knowledge.pdg\"\nprotocol Flawed[A, B] = NS[A, B]\nprotocol Keyed[A, B] = BKE[A, B]\n");
  }

  std::string exported(const std::string& arguments, const std::string& output) {
    const Ending ending = run("export known.pdg " + arguments + " -o " + output);
    EXPECT_EQ(ending.status, 0) << ending.err;
    return folder.read(output);
  }
};

TEST_F(FormulaExport, EveryDrawingOfARunShowsWhatItForgetsAndRefuses) {
  for (const char* output : {"run.svg", "run.tex", "run.mmd", "run.pdg"})
    EXPECT_THAT(exported("--what run --protocol Keyed", output), AllOf(HasSubstr("forget"), HasSubstr("unseen")));
}

TEST_F(FormulaExport, AnSExpressionHoldsMemoryAndPropositions) {
  EXPECT_THAT(exported("--what run --protocol Keyed", "run.sexp"),
              AllOf(HasSubstr("(forget A B)"), HasSubstr("(accept-unseen B Na)"), HasSubstr("(proposition"),
                    HasSubstr("(relation \"says new\" A Na)")));
}

TEST_F(FormulaExport, AKeyExchangeKeepsItsStateAndItsMarksInEveryExport) {
  folder.write("known.pdg", "import \"jfk.pdg\"\nprotocol Mine[I, R] = JFKr[I, R]\n");
  for (const char* output : {"run.svg", "run.tex", "run.mmd", "run.pdg"}) {
    EXPECT_THAT(exported("--what run --protocol Mine", output),
                AllOf(HasSubstr("reuse"), HasSubstr("own"), HasSubstr("everything"), HasSubstr("expensive")));
  }
  EXPECT_THAT(exported("--what run --protocol Mine", "run.sexp"),
              AllOf(HasSubstr("(reuse I dI)"), HasSubstr("(own R KR)"), HasSubstr("(expensive-mark R work"),
                    HasSubstr("prelude"), HasSubstr("(own-cause"), HasSubstr("(anonymous (passive))")));
}

TEST_F(FormulaExport, AnAttackCitesItsStagesAndTheReportHasTheirTable) {
  EXPECT_THAT(exported("--what attack --protocol Flawed --goal b_nonce", "attack.txt"),
              AllOf(HasSubstr("(Stage 1.)"), HasSubstr("the formula is false for")));
  EXPECT_THAT(exported("--what proof --protocol Flawed --goal b_nonce", "report.html"),
              AllOf(HasSubstr("<th>Attacker gains</th>"), HasSubstr(" = i</td>"), HasSubstr("i &lt;= j")));
}

TEST_F(FormulaExport, AProofSaysWhatItsRulesMean) {
  for (const char* output : {"proof.txt", "proof.html"}) {
    EXPECT_THAT(exported("--what proof --protocol Flawed --goal a_nonce", output),
                HasSubstr("OUTTEST. The outgoing test"));
  }
}

TEST_F(FormulaExport, FormatsThatHaveNoStagesAreRefused) {
  EXPECT_THAT(refusalOf("export known.pdg --what obligations -o all.smt2"), HasSubstr("no obligation to export"));
  EXPECT_THAT(refusalOf("export known.pdg --what run --protocol Flawed -o run.spdl"), HasSubstr("SPDL"));
}

}  // namespace
}  // namespace pedigree
