// Exported obligations are given to provers that share no code with Pedigree. Their limits count steps, not seconds.
#include <z3++.h>

#include <nlohmann/json.hpp>

#include "core/report/exchange/tptp.h"
#include "core/result/json.h"
#include "core/text/bundled.h"
#include "tests/cli/program.h"

namespace pedigree {
namespace {

using testing::HasSubstr;
using testing::Not;

constexpr const char* provedByE = "SZS status Theorem";
constexpr const char* refutedByE = "SZS status Unsatisfiable";

class OtherProvers : public CommandLine {
 protected:
  struct Verdict {
    std::string selection;  // the options that pick the goal
    bool holds = false;
  };

  OtherProvers() { folder.write("cr.pdg", std::string(bundledText("derivations/challenge-response.pdg").value())); }

  std::vector<Verdict> verdictsOfTheDerivation() {
    std::vector<Verdict> verdicts;
    const Json report = Json::parse(run("prove cr.pdg --json").out);
    for (const Json& protocol : report.at("protocols")) {
      for (const Json& goal : protocol.at("goals")) {
        verdicts.push_back({"cr.pdg --protocol " + protocol.value("name", "") + " --goal " + goal.value("name", ""),
                            goal.at("verdict") == "proved" || goal.at("verdict") == "conditional"});
      }
    }
    EXPECT_GE(std::ranges::count(verdicts, true, &Verdict::holds), 5);
    EXPECT_GE(std::ranges::count(verdicts, false, &Verdict::holds), 1);
    return verdicts;
  }

  std::string exported(const std::string& selection, const std::string& extension) {
    const Ending ending = run("export " + selection + " --what obligations -o problem." + extension);
    EXPECT_EQ(ending.status, 0) << ending.err;
    return folder.read("problem." + extension);
  }

  std::string askE(const std::string& problem, int clauses, std::vector<std::string> words = eproverOptions()) {
    words.insert(words.begin(), {"eprover", "--silent", "-C" + std::to_string(clauses)});
    words.push_back(folder.write("question.tptp", problem));
    const Ending ending = finish(start(words));
    EXPECT_THAT(ending.out, HasSubstr("SZS status")) << ending.err;
    return ending.out;
  }

  std::string askSpass(const std::string& problem) {
    const std::string file = folder.write("question.tptp", problem);
    return finish(start({"SPASS", "-TPTP", "-Loops=1000", "-PGiven=0", "-PProblem=0", file})).out;
  }

  static std::string askZ3(const std::string& script) {
    const z3::context context;
    const std::string options = "(set-option :auto_config false) (set-option :smt.mbqi false)\n";
    return Z3_eval_smtlib2_string(context, (options + script).c_str());
  }
};

TEST_F(OtherProvers, EProvesEachObligationOfTheDerivationThatHoldsAndNoneThatHasAnAttack) {
  for (const auto& [selection, holds] : verdictsOfTheDerivation()) {
    const std::string answer = askE(exported(selection, "tptp"), holds ? 30'000 : 2'000);
    EXPECT_EQ(answer.find(provedByE) != std::string::npos, holds) << selection << "\n" << answer;
    EXPECT_THAT(answer, Not(HasSubstr("Contradictory"))) << selection;
  }
}

TEST_F(OtherProvers, TheSmtLibScriptsAreUnsatisfiableExactlyWhereTheGoalHolds) {
  for (const auto& [selection, holds] : verdictsOfTheDerivation()) {
    EXPECT_EQ(askZ3(exported(selection, "smt2")), holds ? "unsat\n" : "unknown\n") << selection;
  }
}

TEST_F(OtherProvers, NeitherDerivesAContradictionFromTheTheoryThoughBothFindOneThatIsPlanted) {
  const std::string problem = exported("cr.pdg --protocol CRHH --goal b", "tptp");
  const std::string premises = problem.substr(0, problem.find("fof(claim,"));
  EXPECT_THAT(askE(premises, 2'000), HasSubstr("SZS status ResourceOut"));
  EXPECT_THAT(askE(premises, 2'000, {"--auto"}), HasSubstr("SZS status ResourceOut"));
  EXPECT_THAT(askSpass(premises), HasSubstr("Maximal number of loops exceeded"));

  // Time runs in a circle, which only the theory forbids.
  const std::string circular = premises + "fof(planted, axiom, p_precedes(e_send2, e_receive1)).\n";
  EXPECT_THAT(askE(circular, 2'000), HasSubstr(refutedByE));
  EXPECT_THAT(askSpass(circular), HasSubstr("Proof found"));
}

TEST_F(OtherProvers, AUsersTextStaysText) {
  folder.write("odd.pdg", R"pdg(protocol P[Ä, let'] {
    predicate assert(term)
    axiom claim: assert("\")) (assert false) ; |")
    conjecture follows: assert("\")) (assert false) ; |")
    conjecture other: assert("'). fof(x, axiom, $false). % ")
    Ä -> let': Ä
  })pdg");
  EXPECT_EQ(askZ3(exported("odd.pdg --goal follows", "smt2")), "unsat\n");
  EXPECT_EQ(askZ3(exported("odd.pdg --goal other", "smt2")), "unknown\n");
  EXPECT_THAT(askE(exported("odd.pdg --goal follows", "tptp"), 1'000), HasSubstr(provedByE));
  EXPECT_THAT(askE(exported("odd.pdg --goal other", "tptp"), 1'000), HasSubstr("SZS status ResourceOut"));
}

TEST_F(OtherProvers, WhatIsSaidOfAllActionsDoesNotSpreadToTermsInTptp) {
  folder.write("one.pdg", R"(protocol P[A, B] {
    axiom single: forall d, e: action. d = e
    conjecture collapse: "a" = "b"
    A -> B: A
  })");
  EXPECT_THAT(askE(exported("one.pdg --goal collapse", "tptp"), 1'000), HasSubstr("SZS status ResourceOut"));
}

}  // namespace
}  // namespace pedigree
