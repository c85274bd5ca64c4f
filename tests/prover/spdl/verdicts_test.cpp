// What SPDL's constructs come to in the end. Each model differs from its neighbour in the one construct under test.
#include <fmt/format.h>

#include "core/derivation/digest.h"
#include "core/spdl/writer.h"
#include "core/text/wording.h"
#include "prover/replay/replay.h"
#include "tests/core/spdl/models.h"
#include "tests/support/proving.h"

namespace pedigree::spdl_test {
namespace {

// For the first protocol.
std::map<std::string, std::string> verdictsByGoal(const Library& library) {
  if (hasErrors(library.diagnostics)) throw std::runtime_error(render(library.diagnostics.front()));
  const std::vector<Goal>& goals = library.protocols.at(0).goals;
  std::vector<Task> tasks;
  for (std::size_t i = 0; i < goals.size(); ++i) tasks.push_back({0, i});
  const std::vector<Result> results =
      narrations::resultsOf(library, tasks, {.method = Method::Search, .timeLimit = 600, .jobs = 1});
  std::map<std::string, std::string> verdicts;
  for (std::size_t i = 0; i < goals.size(); ++i) verdicts[goals[i].name] = toString(results[i].verdict);
  return verdicts;
}

std::string verdicts(const std::string& text) {
  Lines words;
  for (const auto& [goal, verdict] : verdictsByGoal(read(text))) words.push_back(verdict);
  return join(words, " ");
}

std::string secrecyIn(const std::string& message, const std::string& preamble) {
  return verdicts(model("fresh n: Nonce; send_1(I, R, " + message + "); claim(I, Secret, n);", "", preamble));
}

// Alive, Weakagree, Niagree and Nisynch, for an R that receives the message.
std::string authenticationBy(const std::string& message, const std::string& alongside = "") {
  return verdicts(model("fresh n: Nonce; send_1(I, R, " + message + ");",
                        "var n: Nonce; recv_1(I, R, " + message + ");" +
                            "claim(R, Alive); claim(R, Weakagree); claim(R, Niagree); claim(R, Nisynch);") +
                  alongside);
}

TEST(SpdlVerdicts, OnlyAHashOrASecretFunctionHidesItsArgument) {
  EXPECT_EQ(secrecyIn("f(n)", "hashfunction f;"), "proved");
  EXPECT_EQ(secrecyIn("f(n)", "secret f: Function;"), "proved");
  EXPECT_EQ(secrecyIn("f(n)", "const f: Function;"), "attack");
  EXPECT_EQ(secrecyIn("pk(n)", ""), "attack");
}

TEST(SpdlVerdicts, OnlyInverseKeyFunctionsMakeKeyPairs) {
  const std::string functions = "const f: Function; secret g: Function;";
  EXPECT_EQ(secrecyIn("{n}f(R)", functions + "inversekeyfunctions(f, g);"), "proved");
  EXPECT_EQ(secrecyIn("{n}f(R)", functions + "inversekeys(f, g);"), "attack");
}

TEST(SpdlVerdicts, ACompromisedKeyOpensWhatItProtects) {
  EXPECT_EQ(secrecyIn("{n}pk(R)", "const Zoe: Agent;"), "proved");
  EXPECT_EQ(secrecyIn("{n}pk(R)", "const Zoe: Agent; compromised sk(Zoe);"), "attack");
  EXPECT_EQ(secrecyIn("{n}k(I, R)", "const k: Function;"), "attack");
  EXPECT_EQ(secrecyIn("{n}k(I, R)", "var k: Function;"), "attack");
}

TEST(SpdlVerdicts, EachAuthenticationClaimAsksMoreThanTheOneBefore) {
  EXPECT_EQ(authenticationBy("n"), "attack attack attack attack");
  EXPECT_EQ(authenticationBy("{n}sk(I)"), "proved attack attack attack");
  EXPECT_EQ(authenticationBy("n, {R}sk(I)"), "proved proved attack attack");
  EXPECT_EQ(authenticationBy("{n, R}sk(I)"), "proved proved proved proved");
  EXPECT_EQ(verdicts(model("send_1(I, R, I); send_2(I, R, {R}sk(I));",
                           "recv_1(I, R, I); recv_2(I, R, {R}sk(I)); claim(R, Niagree); claim(R, Nisynch);")),
            "proved attack");
}

TEST(SpdlVerdicts, AnotherProtocolsRunMakesAnAgentAliveButAHelpersDoesNot) {
  const std::string signer = "(A) { role A { var x; recv_!1(A, A, x); send_!2(A, A, {x}sk(A)); } }";
  EXPECT_EQ(authenticationBy("{n, R}sk(I)", "protocol q" + signer), "proved attack attack attack");
  EXPECT_EQ(authenticationBy("{n, R}sk(I)", "protocol @q" + signer), "attack attack attack attack");
}

TEST(SpdlVerdicts, ASignalCountsOnlyIfItComesBeforeTheSend) {
  const std::string responder = "var n: Nonce; recv_1(I, R, {n, R}sk(I)); claim(R, Commit, I, n);";
  const std::string send = "send_1(I, R, {n, R}sk(I));";
  EXPECT_EQ(verdicts(model("fresh n: Nonce; claim(I, Running, R, n);" + send, responder)), "proved");
  EXPECT_EQ(verdicts(model("fresh n: Nonce;" + send + "claim(I, Running, R, n);", responder)), "attack");
}

TEST(SpdlVerdicts, AClaimBehindChecksThatContradictEachOtherIsVacuous) {
  EXPECT_EQ(verdicts(model("not match(I, R); claim(I, Reachable); match(I, R); claim(I, Reachable);")),
            "proved vacuous");
}

constexpr const char* oneRole = "option \"--one-role-per-agent\";";
constexpr const char* diarist = "fresh s: Nonce; send_!1(I, I, {s}pk(I)); claim(I, Secret, s);";

std::string opener(const std::string& protocol, const std::string& role) {
  return fmt::format(
      "protocol {0}({1}) {{ role {1} {{ var x: Nonce; recv_!2({1}, {1}, {{x}}pk({1})); "
      "send_!3({1}, {1}, x); }} }}",
      protocol, role);
}

TEST(SpdlVerdicts, OneRolePerAgentRulesOutOnlyRunsOfOtherRolesThatAreNoHelpers) {
  EXPECT_EQ(verdicts(model(diarist) + opener("q", "R")), "attack");
  EXPECT_EQ(verdicts(model(diarist, "", oneRole) + opener("q", "R")), "proved");
  EXPECT_EQ(verdicts(model(diarist, "", oneRole) + opener("q", "I")), "attack");
  EXPECT_EQ(verdicts(model(diarist, "", oneRole) + opener("@q", "R")), "attack");
}

TEST(SpdlVerdicts, TheReplayCheckerRefusesAnAgentInTwoRolesWhereThatIsRuledOut) {
  const Library library = read(model(diarist) + opener("q", "R"));
  const Trace attack =
      narrations::resultsOf(library, {{0, 0}}, {.method = Method::Search, .jobs = 1}).at(0).attack.value();
  Protocol protocol = library.protocols.at(0);
  const std::string digest = digestOf(protocol, protocol.goals.at(0));
  EXPECT_EQ(flawInAttack(protocol, protocol.goals.at(0), attack, Matching::Typed), std::nullopt);
  protocol.signature.hasOneRolePerAgent = true;
  EXPECT_EQ(flawInAttack(protocol, protocol.goals.at(0), attack, Matching::Typed), "Alice has runs in two roles");
  EXPECT_NE(digestOf(protocol, protocol.goals.at(0)), digest);
}

TEST(SpdlVerdicts, ARoleThatMakesWhatItShouldReceiveIsVacuous) {
  const std::string sender = "fresh n: Nonce; send_1(I, R, {n}k(I, R)); claim(I, Secret, n);";
  const std::string rest = " n: Nonce; recv_1(I, R, {n}k(I, R)); claim(R, Alive);";
  EXPECT_EQ(verdicts(model(sender, "fresh" + rest)), "proved vacuous");
  EXPECT_EQ(verdicts(model(sender, "var" + rest)), "proved proved");
}

TEST(SpdlVerdicts, OfTwoInversesOnlyTheLastOpens) {
  const std::string keys = "const lock, open; secret hidden;";
  EXPECT_EQ(secrecyIn("{n}lock", keys + "inversekeys(open, lock); inversekeys(hidden, lock);"), "proved");
  EXPECT_EQ(secrecyIn("{n}lock", keys + "inversekeys(hidden, lock); inversekeys(open, lock);"), "attack");
  EXPECT_EQ(secrecyIn("{n}hidden", keys + "inversekeys(hidden, lock); inversekeys(open, lock);"), "attack");
}

TEST(SpdlVerdicts, AHashFunctionThatARoleDeclaresHidesNothing) {
  EXPECT_EQ(verdicts(model("hashfunction h; fresh n: Nonce; send_1(I, R, h(n)); claim(I, Secret, n);")), "attack");
}

TEST(SpdlVerdicts, AFreshAgentIsASecretThatAnAgentVariableCanTake) {
  const std::string sender = "fresh a: Agent; send_1(I, R, {a}k(I, R)); claim(I, Secret, a);";
  const std::string receiver = "var a: Agent; recv_1(I, R, {a}k(I, R)); claim(R, Secret, a);";
  EXPECT_EQ(verdicts(model(sender, receiver)), "proved proved");
  EXPECT_EQ(verdicts(model(sender, receiver + "send_2(R, I, a);")), "attack attack");
  EXPECT_EQ(verdicts(model(sender + "send_2(I, R, pk(a));", receiver)), "attack attack");
}

TEST(SpdlVerdicts, AModelWithNoFaithfulReadingIsAttackedButNotProved) {
  EXPECT_EQ(secrecyIn("{n}k(I, R), k", ""), "attack");
  EXPECT_EQ(secrecyIn("{n}k(I, R), h(k)", "hashfunction h;"), "unknown");
  // The dishonest agent still has its key.
  EXPECT_EQ(verdicts(model("fresh n: Nonce; send_1(I, R, {n}pk(R), h(sk)); claim(I, Secret, n);",
                           "var n: Nonce; recv_1(I, R, {n}pk(R), h(sk)); send_2(R, I, {n}pk(I));", "hashfunction h;")),
            "attack");
}

TEST(SpdlVerdicts, AFileCanKeepTheAgentsOfInitiatorsOrOfRespondersApart) {
  const auto with = [](const std::string& option) {
    return verdicts(model("send_1(I, R, I); match(I, R); claim(I, Reachable);",
                          "recv_1(I, R, I); match(I, R); claim(R, Reachable);", "option \"" + option + "\";"));
  };
  EXPECT_EQ(with(""), "proved proved");
  EXPECT_EQ(with("--init-unique"), "vacuous proved");
  EXPECT_EQ(with("--resp-unique"), "proved vacuous");
  EXPECT_EQ(with("--extravert"), "vacuous vacuous");
}

TEST(SpdlVerdicts, AFileCanAskForTypeFlawsBetweenAtomsOrBetweenAllTerms) {
  const auto with = [](const std::string& option) {
    return verdicts(
        model("fresh a, b: SessionKey; send_!1(I, R, {a}k(I, R), {b, b}k(I, R));"
              "claim(I, Secret, a); claim(I, Secret, b);",
              "var x: Nonce; recv_!2(I, R, {x}k(I, R)); send_!3(R, I, x);", "option \"" + option + "\";"));
  };
  EXPECT_EQ(with("-m0"), "proved proved");
  EXPECT_EQ(with("--match=1"), "attack proved");
  EXPECT_EQ(with("--untyped"), "attack attack");
}

TEST(SpdlVerdicts, AFileCanAllowEachRoleOneRun) {
  const std::string twice = "fresh n: Nonce; send_!1(I, R, {{n}k(I, R)}k(I, R)); claim(I, Secret, n);";
  const std::string peeler = "var t; recv_!2(I, R, {t}k(I, R)); send_!3(R, I, t);";
  EXPECT_EQ(verdicts(model(twice, peeler)), "attack");
  EXPECT_EQ(verdicts(model(twice, peeler, "option \"--max-of-role=1\";")), "proved");
}

TEST(SpdlVerdicts, AWrittenProtocolHasTheVerdictsOfItsOriginal) {
  for (const char* spec : {"", "distinct A, B"}) {
    for (const bool isTwoWay : {true, false}) {
      const Library original =
          readLibrary(std::string("protocol P[A, B] {\n") + spec + "\nlet K = k(A" + (isTwoWay ? ", " : " -> ") + R"(B)
          A: new x, y
          A -> B: x, {y}K
          B -> A: h(x, K)
          goal kept: A keeps y secret
          goal heard: A agrees with B on x
        })");
      Diagnostics diagnostics;
      const auto written = verdictsByGoal(read(writeSpdl({&original.protocols.at(0)}, diagnostics).value()));
      EXPECT_EQ(written, verdictsByGoal(original));
      EXPECT_EQ(written.at("kept"), "proved");
      // Only with a key that works both ways can A, in the other role, answer its own challenge.
      EXPECT_EQ(written.at("heard"), isTwoWay ? "attack" : "proved");
    }
  }
}

}  // namespace
}  // namespace pedigree::spdl_test
