#include <gmock/gmock.h>

#include "tests/support/proving.h"

namespace pedigree::narrations {
namespace {

using testing::Contains;
using testing::ElementsAre;

std::string instance(const std::string& challenge, const std::string& response) {
  return "import \"challenge-response.pdg\"\nprotocol P[A, B] = CR[A, B](c(a, b, n) = " + challenge +
         ", r(a, b, n) = " + response + ")\n";
}

const std::string family =
    protocolOf("distinct A, B; A: new x; A -> B: x; B -> A: {x}sk(B); goal g: A authenticates B", "Root[A, B]") + R"(
import "rules.pdg"
protocol Renamed[C, D] = Root[D, C]
protocol Named[A, B] = nameRecipient(Root)
protocol Longer[A, B] = contribute(Named)
protocol Apart[A, B] {
  A: new x
  A -> B: {x}pk(B)
  goal g: A keeps x secret
}
)";

bool isInherited(const std::string& text, const std::string& goal) {
  return resultOf(text, {}, goal).method == Method::Inherited;
}

std::vector<std::string> staleAfter(const std::string& before, const std::string& after,
                                    const ProveOptions& options = {}) {
  const Library old = valid(before);
  std::set<std::string> stored;
  for (const Task task : ownTasks(old)) stored.insert(fingerprint(old, task, {}));
  const Library library = valid(after);
  std::vector<std::string> stale;
  for (const Task task : ownTasks(library)) {
    const Protocol& protocol = library.protocols[task.protocol];
    if (!stored.contains(fingerprint(library, task, options)))
      stale.push_back(protocol.name + "." + protocol.goals[task.goal].name);
  }
  return stale;
}

TEST(Inheritance, AnInstanceThatProvesTheAxiomHasTheTheorem) {
  const Result result = resultOf(instance("n", "{n}sk(b)"), {}, "P.a");
  EXPECT_EQ(result.verdict, Verdict::Proved);
  EXPECT_EQ(result.method, Method::Inherited);
  EXPECT_THAT(result.lemmas, ElementsAre("CR.a", "P.cr"));
}

TEST(Inheritance, AnInstanceThatBreaksTheAxiomInheritsNothing) {
  for (const char* response : {"h(n)", "{a}sk(b)", "mac(k(a, b), n)"}) {
    EXPECT_FALSE(isInherited(instance("n", response), "P.a")) << response;
  }
}

TEST(Inheritance, ATheoremWhoseHypothesisTheInstanceLacksIsNotInherited) {
  // The axiom asks that the challenge be the first send of the nonce, which it is not if it leaves the nonce out.
  const std::string text = instance("a", "{b}sk(b)") + "protocol Q[A, B] = P[A, B]\n";
  EXPECT_FALSE(isInherited(text, "Q.a"));
  EXPECT_EQ(verdictOf(text, {}, "Q.a"), "attack");
}

TEST(Inheritance, AChainOfPartialInstancesCarriesTheTheoremToItsEnd) {
  const std::string text =
      "import \"challenge-response.pdg\"\nprotocol Half[A, B] = CR[A, B](c(a, b, n) = n)\n"
      "protocol Whole[A, B] = Half[B, A](r(a, b, n) = {n}sk(b))\n";
  EXPECT_THAT(resultOf(text, {}, "Half.a").assumptions, ElementsAre("cr"));
  EXPECT_TRUE(isInherited(text, "Whole.a"));
}

TEST(Inheritance, ReplacingTheAxiomOrTheGoalInheritsNothing) {
  const std::string broken = edited(instance("n", "h(n)"), "h(n))\n", "h(n)) {\n  lemma cr: true\n}\n");
  EXPECT_FALSE(isInherited(broken, "P.a"));
  const std::string other = edited(instance("n", "{n}sk(b)"), "sk(b))\n", "sk(b)) {\n  goal a: B authenticates A\n}\n");
  EXPECT_EQ(verdictOf(other, {}, "P.a"), "attack");
}

TEST(Inheritance, ANameThatCapturesAGeneratorInheritsNothing) {
  const std::string parent =
      protocolOf("A: new x; let Z = g^x; A -> B: g, {x}k(A, B); goal g: A keeps x secret", "Q[A, B]");
  EXPECT_THAT(complaints(parent + "protocol P[A, B] = Q[A, B](x = g)"), testing::HasSubstr("'g' is already taken"));
  EXPECT_TRUE(isInherited(parent + "protocol P[A, B] = Q[A, B]", "g"));
  EXPECT_FALSE(isInherited(parent + "protocol P[g, B] = Q[g, B]", "g"));
}

TEST(ParentLemma, IsGeneralisedWhereTheChildsMessagesDiffer) {
  const Result result = resultOf("import \"challenge-response.pdg\"", {}, "CRHH.a");
  EXPECT_EQ(result.verdict, Verdict::Proved);
  EXPECT_THAT(result.lemmas, ElementsAre("CRH.a"));
  EXPECT_THAT(result.proof.front().formula, testing::HasSubstr("inside(x, response)"));
  EXPECT_THAT(resultOf("import \"challenge-response.pdg\"", {}, "CRHH.b").lemmas, ElementsAre("CRHReversed.b"));
}

TEST(ParentLemma, DoesNotCarryAGoalThatTheRuleHasLost) {
  for (const char* goal : {"CRHTwice.a", "CRHTwice.b", "CRHGlued.a", "CRHGlued.b"}) {
    EXPECT_EQ(verdictOf("import \"challenge-response.pdg\"", firstOrderOnly, goal), "unknown") << goal;
  }
}

TEST(ParentLemma, OnceItIsRefutedEveryDescendantThatUsedItLosesProved) {
  const std::string refuted = edited(family, "{x}sk(B)", "{B}sk(B)");
  const Library sound = valid(family);
  StoredResults stored;
  for (const Task task : ownTasks(sound))
    stored.emplace(fingerprint(sound, task, {}), resultsOf(sound, {task}).front());
  const Library broken = valid(refuted);
  for (const auto& [goal, lemma] :
       {std::pair{"Renamed.g", "Root.g"}, std::pair{"Named.g", "Root.g"}, std::pair{"Longer.g", "Named.g"}}) {
    const Result& before = stored.at(fingerprint(sound, taskOf(sound, goal), {}));
    EXPECT_EQ(before.verdict, Verdict::Proved) << goal;
    EXPECT_THAT(before.lemmas, Contains(lemma)) << goal;
    EXPECT_EQ(resultsOf(broken, {taskOf(broken, goal)}, {}, stored).front().verdict, Verdict::Attack) << goal;
  }
}

TEST(Staleness, AnEditTouchesJustWhatDependedOnIt) {
  EXPECT_THAT(staleAfter(family, edited(family, "{x}sk(B)", "{x, x}sk(B)")),
              ElementsAre("Root.g", "Renamed.g", "Named.g", "Longer.g"));
  EXPECT_THAT(staleAfter(family, edited(family, "contribute(", "nameSender(")), ElementsAre("Longer.g"));
  EXPECT_THAT(staleAfter(family, edited(family, "x secret", "x secret\n goal more: B keeps x secret")),
              ElementsAre("Apart.more"));
  EXPECT_THAT(staleAfter(family, "# A comment.\n\n" + edited(family, "Apart", "Aside")), testing::IsEmpty());
  EXPECT_EQ(staleAfter(family, family, {.untyped = true}).size(), 5U);
}

TEST(Staleness, AfterAnEditToOneLeafOfTwoHundredOnlyThatLeafIsProved) {
  std::string text = "import \"rules.pdg\"\n";
  for (int i = 0; i < 100; ++i) {
    const std::string root = "Root" + std::to_string(i);
    text += protocolOf("A: new x; A -> B: {\"" + root + "\", x}pk(B); goal g: A keeps x secret", root + "[A, B]");
    text += "protocol Leaf" + std::to_string(i) + "[A, B] = nameSender(" + root + ")\n";
  }
  const Library before = valid(text);
  StoredResults stored;
  for (const Task task : ownTasks(before))
    stored[fingerprint(before, task, {})] = {.verdict = Verdict::Proved, .explanation = "stored"};
  const Library after = valid(edited(text, "nameSender(Root57)", "nameRecipient(Root57)"));
  std::vector<std::string> provedAgain;
  resultsOf(after, ownTasks(after), {}, stored, [&](Task task, const Result& result) {
    if (result.explanation != "stored") provedAgain.push_back(after.protocols[task.protocol].name);
  });
  EXPECT_EQ(after.protocols.size(), 200U);
  EXPECT_THAT(provedAgain, ElementsAre("Leaf57"));
}

}  // namespace
}  // namespace pedigree::narrations
