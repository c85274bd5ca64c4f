#include <gmock/gmock.h>

#include "tests/support/narrations.h"

namespace pedigree::narrations {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::vector<std::string> viewOf(std::size_t role, const std::string& statements) {
  const Library library = valid(protocolOf(statements, "P[A, B, S]"));
  std::vector<std::string> steps;
  for (const Step& step : library.protocols.back().roles[role].steps) {
    const std::string pattern = step.kind == Step::Kind::Match ? " = " + toListString(step.pattern) : "";
    steps.push_back(toListString(step.term) + pattern);
  }
  return steps;
}

TEST(View, WhatARoleCannotOpenItForwardsWhole) {
  const std::string run = "A: new x; let Ticket = {x}k(A, S); A -> B: Ticket, h(x); B -> S: Ticket, h(x)";
  EXPECT_THAT(viewOf(1, run), ElementsAre("Ticket, m1", "Ticket, m1"));
  EXPECT_THAT(viewOf(2, run), ElementsAre("{x}k(A, S), h(x)"));
}

TEST(View, AnOpaquePartIsCheckedAsSoonAsItsKeyOrContentArrives) {
  EXPECT_THAT(viewOf(1, "A: new x, y; A: new key K; A -> B: h(x), {y}K; A -> B: K; A -> B: x"),
              ElementsAre("m1, m2", "K", "m2 = {y}K", "x", "m1 = h(x)"));
}

TEST(View, ASignatureIsReadableAndAnEncryptionForAnotherIsCheckedByRebuilding) {
  EXPECT_THAT(viewOf(1, "A: new x, y; A -> B: {x}sk(A), {x}pk(S), {y}pk(S)"), ElementsAre("{x}sk(A), {x}pk(S), m1"));
}

TEST(Narration, ARoleThatLacksSomethingIsNamedWithWhatAndWhy) {
  EXPECT_EQ(complaints(protocolOf("A: new x; A -> B: h(x); B -> A: x, {A}sk(A)")),
            "4: B cannot build message 2: it lacks x, which it cannot get out of message 1\n"
            "4: B cannot build message 2: it lacks sk(A), which belongs to A\n");
  EXPECT_THAT(complaints(protocolOf("A -> B: x; A: new x")),
              HasSubstr("2: A cannot build message 1: it lacks x, which A makes only later"));
}

TEST(Narration, MisspeltNamesGetSuggestions) {
  const std::string found =
      complaints(protocolOf("Alice: new Na; Alice -> Bbo: NA; Alice -> Bob: mca(Na, Na)", "P[Alice, Bob]"));
  EXPECT_THAT(found, testing::AllOf(HasSubstr("'Bob'?"), HasSubstr("'Na'?"), HasSubstr("'mac'?")));
}

TEST(Narration, NonsenseIsRefusedOnItsLine) {
  for (const char* third : {"A -> A: x", "B: new x", "A -> B: k(A, x)", "let y = y", "distinct A, A", "trigger 9: x",
                            "goal g: A agrees with A on x", "goal g: B keeps x secret", "function h(term): term"}) {
    EXPECT_THAT(complaints(protocolOf(std::string("A: new x; ") + third)), testing::StartsWith("3: ")) << third;
  }
}

TEST(Narration, AnAbstractProtocolCannotTakeAWordOfTheTheoryOrSendWhatItNeverGot) {
  EXPECT_THAT(complaints(protocolOf("A -> B: A", "P[A, B](left)")), HasSubstr("the theory already declares 'left'"));
  EXPECT_THAT(complaints(protocolOf("A: new x; B -> A: f(x)", "P[A, B](f)")), HasSubstr("3: B cannot build message 1"));
}

TEST(Narration, AbbreviationsCannotBlowATermUp) {
  std::string lets = "let m0 = h(A)";
  for (int i = 1; i < 80; ++i)
    lets += "; let m" + std::to_string(i) + " = h(m" + std::to_string(i - 1) + ", m" + std::to_string(i - 1) + ")";
  EXPECT_EQ(complaints(protocolOf(lets + "; A -> B: m79")), "");
  EXPECT_THAT(complaints(protocolOf(edited(lets, "= h(m", "= (m") + "; A -> B: m79")), HasSubstr("too large"));
  EXPECT_THAT(complaints(protocolOf(edited(lets, "= h(m", "= {A}h(m") + "; A -> B: m79")), HasSubstr("too large"));
}

TEST(Narration, AProtocolWithoutGoalsGetsThoseThatMakeSense) {
  const Library library = valid(protocolOf("A: new x, y; A -> B: x, {y}pk(B); B -> A: h(x, y)"));
  std::vector<std::string> goals;
  for (const Goal& goal : library.protocols.back().goals) goals.push_back(goal.statement);
  EXPECT_THAT(goals, ElementsAre("A authenticates B", "A agrees with B on x, y", "A keeps y secret",
                                 "B authenticates A", "B agrees with A on x, y", "B keeps y secret"));
}

TEST(Narration, AgreementAsksForThePartnersLastSendThatTheEndDependsOn) {
  const Library library =
      valid(protocolOf("A: new x; A -> B: x; B -> A: x; B -> S: x; goal g: A agrees with B on x", "P[A, B, S]"));
  EXPECT_EQ(std::get<Agreement>(library.protocols.back().goals.front().property).partnerSteps, 2U);
}

TEST(Spec, FormulasAreCheckedForSortsAndNames) {
  const auto about = [](const std::string& formula) {
    return complaints(protocolOf("A: new x; A -> B: x; " + formula));
  };
  EXPECT_EQ(about("predicate good(agent); axiom a: forall b: agent. honest(b) implies good(b)"), "");
  EXPECT_EQ(about("assume a: secret(x) and A != B"), "");
  EXPECT_EQ(about("axiom a: secret(x)"), "4: no quantifier binds 'x'\n");
  EXPECT_EQ(about("lemma a: forall e: action. honest(e)"), "4: 'honest' needs an agent, but e is an action\n");
  EXPECT_EQ(about("lemma a: forall e: action. precedes(e)"), "4: 'precedes' takes 2 arguments, not 1\n");
  EXPECT_THAT(about("lemma a: forall e: action. preceeds(e, e)"), HasSubstr("did you mean 'precedes'?"));
  EXPECT_THAT(about("axiom a: forall m, n: term [h(m)]. m = n"), HasSubstr("each pattern must mention 'n'"));
}

}  // namespace
}  // namespace pedigree::narrations
