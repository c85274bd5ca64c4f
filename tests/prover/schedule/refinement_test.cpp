#include <gmock/gmock.h>

#include <fstream>
#include <sstream>

#include "core/text/bundled.h"
#include "core/text/wording.h"
#include "tests/support/proving.h"

namespace pedigree::narrations {
namespace {

using testing::HasSubstr;

std::string child(const std::string& statements, const std::string& parent = "P") {
  return protocolOf(statements, "Q[A, B] = refine(" + parent + ")");
}

// How the last protocol's goal g comes out, then each obligation that is not proved.
std::string outcomeOf(const std::string& text) {
  const Library library = valid(text);
  const Result goal = resultsOf(library, {taskOf(library, "g")}).front();
  std::string outcome = goal.verdict == Verdict::Proved ? toString(goal.method) : toString(goal.verdict);
  for (const Goal& obligation : library.protocols.back().goals) {
    const Verdict verdict = resultsOf(library, {taskOf(library, obligation.name)}).front().verdict;
    if (isGeneratedObligation(obligation) && verdict != Verdict::Proved)
      outcome += ", " + obligation.name + " " + toString(verdict);
  }
  return outcome;
}

const std::string guarded =
    protocolOf("A: new key K for B; A ~> B: authorise K; A ~> B: authenticate K; goal g: B keeps K secret");
const std::string secure = protocolOf("A: new key K; A *->* B: K; goal g: B keeps K secret");

TEST(Refinement, AnAbbreviationThatTheChildRedefinesMakesAnotherGoal) {
  const std::string run = "A: new key K; A: new N; A *->* B: K, N; goal g: A keeps K secret unless X leaks; let X = ";
  const std::string parent = protocolOf(run + "K; leak K");
  EXPECT_EQ(outcomeOf(parent + child(run + "K")), "inherited");
  EXPECT_EQ(outcomeOf(parent + child(run + "N")), "attack");
}

TEST(Refinement, RequirementsAreComparedWithAbbreviationsWrittenOut) {
  const std::string wanted = protocolOf("requirements; A: new Na, Nb; let X = Na; goal g: A keeps X secret");
  EXPECT_EQ(outcomeOf(wanted + child("A: new Na, Nb; A *->* B: Na")), "search");
  EXPECT_EQ(outcomeOf(wanted + child("A: new Na, Nb; A -> B: Na; let X = Nb; goal g: A keeps X secret")),
            "search, P_actions unknown");
}

TEST(Refinement, RequirementsLimitTheLeaks) {
  const std::string values = "A: new key K; A: new time T; ";
  const std::string wanted =
      protocolOf("requirements; lifetime L; " + values + "leak K after T + L; goal g: A keeps K secret unless K leaks");
  EXPECT_EQ(outcomeOf(wanted + child(values + "A *->* B: K, T")), "search");
  EXPECT_EQ(outcomeOf(wanted + child(values + "A *->* B: K, T; leak K")), "search, P_actions unknown");
}

TEST(Refinement, TwoValuesCannotBecomeOne) {
  const std::string parents = protocolOf("A: new Na, Nb; A *->* B: Na; A -> B: Nb; goal g: A keeps Na secret") +
                              child("A: new Na; A -> B: {Na}k(A -> B)");
  const std::string merged =
      protocolOf("A: new Nb; A -> B: {Nb}k(A -> B); A -> B: Nb", "R[A, B] = refine(Q[A, B](Na = Nb))");
  EXPECT_EQ(verdictOf(parents + merged, {}, "R.P_actions"), "unknown");
  EXPECT_EQ(verdictOf(parents + merged), "attack");
}

TEST(Refinement, AValueCannotTakeTheNameOfAConstant) {
  const std::string parent =
      protocolOf("A: new Na; let D = c^Na; A -> B: Na; B *-> A: Na; goal g: A agrees with B on Na, c");
  EXPECT_EQ(outcomeOf(parent + child("A: new Na, c; A -> B: Na, c; B *-> A: Na")), "attack, P_actions unknown");
}

TEST(Refinement, AChannelHasToMeetTheGuards) {
  EXPECT_EQ(outcomeOf(guarded + child("A: new key K; A *->* B: K")), "inherited");
  EXPECT_EQ(outcomeOf(guarded + child("A: new key K; A ->* B: K")), "attack, P_guard2 attack");
  EXPECT_EQ(outcomeOf(guarded + child("A: new key K; A *-> B: K")), "attack, P_hides_K attack");
}

TEST(Refinement, AnUnauthorisedAgentMustNotGetTheKey) {
  const std::string parent = protocolOf("A: new key K for B; A ~> B: authorise K; goal g: A keeps K secret");
  EXPECT_EQ(outcomeOf(parent + child("A: new key K; A -> B: {K}pk(B)")), "inherited");
  const std::string fixed = edited(parent, "P[A, B] {", "P[A, B] {\ntrusted A");
  const std::string relayed =
      protocolOf("trusted S; A: new key K; A -> S: {K}k(A -> S); S -> B: {K}k(S -> B)", "Q[A, B, S] = refine(P)");
  EXPECT_EQ(outcomeOf(fixed + relayed), "attack, P_guard1 attack, P_hides_K attack");
}

TEST(Refinement, CryptographyHasToDoWhatTheChannelDoes) {
  EXPECT_EQ(outcomeOf(secure + "protocol Q[A, B] = bySharedKey(P)"), "inherited");
  EXPECT_EQ(outcomeOf(secure + "protocol Q[A, B] = byPublicKey(P)"), "attack, P_message1 attack");
  EXPECT_EQ(outcomeOf(secure + "protocol Q[A, B] = bySignature(P)"), "attack, P_hides_K attack");
  EXPECT_EQ(outcomeOf(secure + "protocol Q[A, B] = byKeyedHash(P)"), "attack, P_hides_K attack");
  EXPECT_EQ(outcomeOf(secure + child("A: new key K; A -> B: {K}k(A, B)")), "search, P_message1 attack");
}

TEST(Refinement, KeysThatProtectEachOtherDoNotExcuseEachOther) {
  const std::string parent =
      protocolOf("A: new key K, L; A *->* B: K, L; A *->* B under K: L; A *->* B under L: K; goal g: A keeps K secret");
  const std::string run = "A: new key K, L; A -> B: {K, L}k(A -> B); A -> B: {L}K; A -> B: {K}L";
  EXPECT_EQ(outcomeOf(parent + child(run)), "inherited");
  EXPECT_THAT(outcomeOf(parent + child(run + ", K, L")), testing::StartsWith("attack, P_hides_K"));
}

TEST(Refinement, TheChildKeepsTheValuesTheChecksAndTheLeaks) {
  const std::string run =
      "A: new key K; A: new time T; A *->* B: K, T; B: accept T within L; B: accept K once; leak K after T + L";
  const std::string parent = protocolOf("lifetime L, M;" + run + "; goal g: B finds K fresh unless K leaks");
  EXPECT_EQ(outcomeOf(parent + child(run)), "inherited");
  const auto fault = [&](const std::string& part, const std::string& replacement) {
    return resultOf(parent + child(edited(run, part, replacement)), {}, "P_actions").explanation;
  };
  EXPECT_THAT(fault("B: accept K once", ""),
              HasSubstr("Guard strengthening fails: in P, B checks that it has not accepted K"));
  EXPECT_THAT(fault("within L", "within M"), HasSubstr("B checks that T is younger than L"));
  EXPECT_THAT(fault(" after T + L", ""), HasSubstr("P does not allow 'leak K'"));
  EXPECT_THAT(fault("T + L", "T + M"), HasSubstr("P does not allow 'leak K after T + M'"));
  EXPECT_THAT(fault("new key K", "new K"), HasSubstr("P has 'A: new key K'"));
  EXPECT_EQ(outcomeOf(parent + child(edited(run, "B: accept K once", ""))), "attack, P_actions unknown");
}

TEST(Refinement, AGoalThatAsksMoreOfTheChildIsNotInherited) {
  const std::string parent = protocolOf("A: new x; A *-> B: x; goal g: B agrees with A on x");
  EXPECT_EQ(outcomeOf(parent + child("A: new x; A *-> B: x")), "inherited");
  // B's end now depends on a second send, which nothing vouches for.
  EXPECT_EQ(outcomeOf(parent + child("A: new x; A *-> B: x; A -> B: A")), "attack");
}

TEST(Refinement, SecrecyAfterKeysLeakIsNotInherited) {
  const std::string parent = protocolOf("A: new x; A -> B: A; goal g: A keeps x secret after keys leak");
  EXPECT_EQ(outcomeOf(parent + child("A: new x; A -> B: A, {x}k(A -> A)")), "attack");
}

TEST(Refinement, ARequirementIsAnObligationOfItsChild) {
  const std::string wanted = protocolOf("requirements; A: new x; goal g: B agrees with A on x");
  EXPECT_EQ(outcomeOf(wanted), "conditional");
  EXPECT_EQ(outcomeOf(wanted + child("A: new x; A ~> B: authenticate x")), "search");
  EXPECT_EQ(outcomeOf(wanted + child("A: new x; A ~> B: x")), "attack");
  EXPECT_EQ(outcomeOf(wanted + child("A: new x; A ~> B: authenticate x; goal g: B agrees with A")),
            "search, P_actions unknown");
}

TEST(Refinement, TheSuggestedGuardsMeetTheRequirements) {
  const std::string text =
      "import \"key-transport.pdg\"\nprotocol G[A, B, S] = guard(krb0)\n" +
      protocolOf(
          "requirements; trusted S; lifetime L; S: new key K; goal a: A keeps K secret; goal b: B keeps K secret;"
          "goal c: B finds K fresh; goal d: A finds K recent within L; goal e: B confirms K with A",
          "P[A, B, S]") +
      "protocol H[A, B, S] = guard(P)\n";
  const Library library = valid(text);
  std::size_t count = 0;
  for (const Task task : ownTasks(library)) {
    const Protocol& protocol = library.protocols[task.protocol];
    if (protocol.name == "P") continue;
    EXPECT_EQ(resultsOf(library, {task}).front().verdict, Verdict::Proved)
        << protocol.name << " " << protocol.goals[task.goal].name;
    ++count;
  }
  EXPECT_EQ(count, 11U);
}

Library lesson(const std::string& name) {
  return valid(std::string(bundledText("derivations/" + name).value()));
}

TEST(Refinement, EachInheritedGoalOfTheLibraryIsAlsoProvedDirectly) {
  for (const char* name : {"authentication.pdg", "key-transport.pdg"}) {
    const Library library = lesson(name);
    const std::vector<Task> tasks = ownTasks(library);
    const std::vector<Result> results = resultsOf(library, tasks, {.timeLimit = 600});
    const std::vector<Result> direct = resultsOf(library, tasks, {.method = Method::Search, .timeLimit = 600});
    std::size_t inherited = 0;
    for (std::size_t i = 0; i < tasks.size(); ++i) {
      if (results[i].method != Method::Inherited) continue;
      const Protocol& protocol = library.protocols[tasks[i].protocol];
      EXPECT_EQ(direct[i].verdict, Verdict::Proved) << protocol.name << "." << protocol.goals[tasks[i].goal].name;
      ++inherited;
    }
    EXPECT_GE(inherited, 5U);
  }
}

// A's mark, a slash, and B's: i or n for an agreement, yes for another goal, and a dash for none.
std::string cellOf(const Library& library, const Protocol& protocol, const std::string& requirement) {
  std::vector<std::string> marks;
  for (const char* role : {"_A", "_B"}) {
    const auto goal = std::ranges::find(protocol.goals, requirement + role, &Goal::name);
    if (goal == protocol.goals.end()) return "–";
    const Result result = resultsOf(library, {taskOf(library, protocol.name + "." + goal->name)}).front();
    const StatedGoal::Kind kind = goal->stated.value_or(StatedGoal{}).kind;
    const std::string mark = kind == StatedGoal::Kind::Agrees              ? "n"
                             : kind == StatedGoal::Kind::AgreesInjectively ? "i"
                                                                           : "✓";
    const bool isInherited = result.verdict == Verdict::Proved && result.method == Method::Inherited;
    marks.push_back(isInherited ? mark + (goal->unless ? "†" : "") : toString(result.verdict));
  }
  return join(marks, "/");
}

TEST(Refinement, TheManualShowsTheTableAsItIsComputed) {
  std::ostringstream manual;
  manual << std::ifstream(PEDIGREE_DOCS "/refinement.md").rdbuf();
  const Library library = lesson("key-transport.pdg");
  for (const std::string name : {"nssk3", "nssk3d", "krb3iv", "krb3v", "krb3d", "ds3", "ds3d"}) {
    std::string row = "| `" + name + "` |";
    for (const char* requirement : {"R1", "R2", "R3", "R4", "R5", "R6"})
      row += " " + cellOf(library, *findProtocol(library, name), requirement) + " |";
    EXPECT_THAT(manual.str(), HasSubstr(row)) << row;
  }
}

}  // namespace
}  // namespace pedigree::narrations
