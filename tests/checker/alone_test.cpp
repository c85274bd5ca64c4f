// This program links the checkers and the model, and no reader or prover.
#include <gtest/gtest.h>

#include "prover/replay/replay.h"

namespace pedigree {
namespace {

std::optional<std::string> flawWhenSending(const Term& message) {
  const Role sender{.name = "A",
                    .cast = {"A"},
                    .symbols = {{"A", Symbol::Kind::Agent, {agentType}}, {"x", Symbol::Kind::Fresh, {nonceType}}},
                    .steps = {{.kind = Step::Kind::Send, .term = message}}};
  const Protocol protocol{.roleNames = {"A"}, .isValid = true, .roles = {sender}};
  const Trace trace{
      .atoms = {{"Alice", Atom::Origin::HonestAgent, {agentType}}, {"x#1", Atom::Origin::Run, {nonceType}}},
      .runs = {{0, {{"A", Term::name("Alice")}, {"x", Term::name("x#1")}}}},
      .schedule = {0}};
  return flawInAttack(protocol, {.steps = 1, .property = Secrecy{Term::name("x")}}, trace);
}

TEST(CheckerAlone, ItJudgesATraceOfAModelThatNoNotationHasMade) {
  EXPECT_EQ(flawWhenSending(Term::name("x")), std::nullopt);
  EXPECT_EQ(flawWhenSending(Term::application("h", Term::name("x"))), "the goal holds in this execution");
}

}  // namespace
}  // namespace pedigree
