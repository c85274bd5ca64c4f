#include "core/spdl/writer.h"

#include "tests/core/spdl/models.h"

namespace pedigree::spdl_test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

struct Written {
  std::string text;
  Lines complaints;
};

Written write(const Library& library) {
  if (hasErrors(library.diagnostics)) throw std::runtime_error(render(library.diagnostics.front()));
  std::vector<const Protocol*> protocols;
  for (const Protocol& protocol : library.protocols) protocols.push_back(&protocol);
  Diagnostics diagnostics;
  const std::optional<std::string> text = writeSpdl(protocols, diagnostics);
  EXPECT_NE(text.has_value(), hasErrors(diagnostics));
  return {text.value_or(""), complaints(diagnostics)};
}

Written writeNarration(const std::string& body, const std::string& roles = "A, B") {
  return write(readLibrary("protocol P[" + roles + "] {\n" + body + "\n}\n"));
}

TEST(SpdlWriter, ANarrationBecomesRolesWithClaimsAndSignals) {
  EXPECT_EQ(writeNarration(R"(A: new x
                              A -> B: {"hello", A, x}pk(B)
                              B -> A: {h(x), A}sk(B)
                              goal kept: A keeps x secret
                              goal same: A agrees with B on x)")
                .text,
            R"(usertype Text;
hashfunction h;
const hello: Text;

protocol P(A, B) {
  role A {
    fresh x: Nonce;

    send_1(A, B, {hello, A, x}pk(B));
    recv_2(B, A, {h(x), A}sk(B));
    claim_kept(A, Secret, x);
    claim_same(A, Commit, B, x);
  }

  role B {
    var x: Nonce;

    recv_1(A, B, {hello, A, x}pk(B));
    claim(B, Running, A, x);
    send_2(B, A, {h(x), A}sk(B));
  }
}
)");
}

TEST(SpdlWriter, TwoAgreementsWithOnePartnerGetSignalsOfTheirOwn) {
  const std::string text = writeNarration(R"(A: new x, y
                                             A -> B: {x, y, B}sk(A)
                                             goal one: B agrees with A on x
                                             goal two: B agrees with A on y)")
                               .text;
  EXPECT_THAT(text, AllOf(HasSubstr("claim(A, Running, B, for-one, x)"), HasSubstr("(B, Commit, A, for-two, y)")));
}

TEST(SpdlWriter, DistinctAndTrustedRolesBecomeChecks) {
  const std::string text = writeNarration(R"(distinct A, B
                                             trusted S
                                             A: new x
                                             A -> S: {x}k(A -> S)
                                             S -> B: {x}k(S -> B)
                                             goal kept: A keeps x secret)",
                                          "A, B, S")
                               .text;
  EXPECT_THAT(text, AllOf(HasSubstr("match(S, TrustedS);\n    not match(A, B);"), HasSubstr("k(Eve, TrustedS)"),
                          HasSubstr("untrusted Eve2;")));
  EXPECT_THAT(complaints(text), IsEmpty());
}

TEST(SpdlWriter, AKeyThatWorksBothWaysTakesItsOwnersInEitherOrder) {
  const std::string text = writeNarration(R"(A: new x
                                             A -> B: {x}k(A, B)
                                             B -> A: h(x, k(B, A))
                                             goal kept: A keeps x secret)")
                               .text;
  EXPECT_THAT(complaints(text), IsEmpty());
  EXPECT_THAT(stepsOf(protocolOf(text).roles[0]),
              ElementsAre("sends {A, B}sealAB, {B, A}sealAB to A", "receives {firstAB, secondAB}sealAB from A",
                          "sends {x}shared(k(firstAB -> secondAB)) to B",
                          "receives h(x, shared(k(firstAB -> secondAB))) from B"));
}

TEST(SpdlWriter, NamesThatSpdlForbidsOrReservesAreChangedAndKeptApart) {
  const std::string text = writeNarration(R"(Eve: new n_1, role, Nonce
                                             Eve -> B: {n_1, "n 1", "1", "", role, Nonce}pk(B)
                                             goal role: Eve keeps role secret)",
                                          "Eve, B")
                               .text;
  EXPECT_THAT(complaints(text), IsEmpty());
  const Protocol protocol = protocolOf(text);
  EXPECT_EQ(namesIn(protocol.roles[0].steps[0].term).size(), 7U);
  EXPECT_THAT(protocol.roleNames, ElementsAre("Eve-2", "B"));
}

TEST(SpdlWriter, EachStatedGoalThatSpdlLacksIsRefusedByName) {
  const Written written = writeNarration(R"(A: new x
                                            A -> B: {x, B}sk(A)
                                            goal once: B agrees injectively with A on x
                                            goal real: B authenticates A
                                            goal later: A keeps x secret after keys leak)");
  EXPECT_THAT(written.complaints,
              ElementsAre("4: error: the goal 'once' cannot be written: SPDL has no injective agreement",
                          HasSubstr("5: error: the goal 'real'"), HasSubstr("6: error: the goal 'later'")));
}

TEST(SpdlWriter, AGeneratedGoalThatSpdlLacksIsNamedAndLeftOut) {
  const Written written = writeNarration("A: new x\nA -> B: {{x, B}sk(A)}pk(B)");
  EXPECT_THAT(written.complaints,
              AllOf(Not(IsEmpty()), testing::Each(AllOf(HasSubstr("warning"), HasSubstr("left out")))));
  EXPECT_THAT(written.text, HasSubstr("(A, Secret, x)"));
}

TEST(SpdlWriter, TermsThatSpdlLacksAreRefusedByName) {
  EXPECT_THAT(writeNarration("A: new x\nA -> B: g^x\ngoal kept: A keeps x secret").complaints,
              saysOnly("3: error: SPDL has no Diffie-Hellman exponentiation, which g^x needs"));
  EXPECT_THAT(writeNarration("A: new x\nA -> B: {x, k(A -> B)}k(A, B)\ngoal kept: A keeps x secret").complaints,
              saysOnly("cannot send k(A -> B) without giving away"));
  EXPECT_THAT(write(read(model("var x: Agent; send_1(I, R, x);"))).complaints, saysOnly("use the variable 'x' before"));
}

TEST(SpdlWriter, AModelThatWasReadIsWrittenBackWithTheSameStepsAndGoals) {
  const Library first =
      read(model("fresh n: Tag; var t; claim(I, Running, R, n); send_1(I, R, {n}f(R), h(c)); recv_!2(R, I, t);"
                 "not match(t, n); claim(I, SKR, h(n)); claim(I, Alive);",
                 "var n: Tag, Nonce; var u; recv_1(I, R, {n}f(R), u); match(h(c), u); claim(R, Commit, I, n);"
                 "claim(R, Nisynch); claim(R, Weakagree, I); claim(R, Reachable);",
                 "usertype Tag; hashfunction h; secret c: Tag; const f: Function; secret g: Function;"
                 "inversekeyfunctions(f, g); compromised g(c);") +
           "protocol @leak(H) { singular role H { send_!1(H, H, c); } }");
  const Protocol& before = first.protocols.at(0);
  Diagnostics diagnostics;
  const Protocol after = protocolOf(writeSpdl({&before}, diagnostics).value());
  ASSERT_EQ(after.roles.size(), 3U);
  for (std::size_t i = 0; i < 3; ++i) EXPECT_EQ(stepsOf(after.roles[i]), stepsOf(before.roles[i]));
  ASSERT_EQ(after.goals.size(), 6U);
  for (std::size_t i = 0; i < 6; ++i) {
    EXPECT_EQ(after.goals[i].name + after.goals[i].statement, before.goals[i].name + before.goals[i].statement);
    EXPECT_EQ(after.goals[i].steps, before.goals[i].steps);
  }
  EXPECT_TRUE(after.roles[2].isHelper && after.roles[2].isSingular);
  EXPECT_EQ(after.signature.compromised, before.signature.compromised);
  EXPECT_EQ(after.signature.inverseKeyFunctions, before.signature.inverseKeyFunctions);
}

}  // namespace
}  // namespace pedigree::spdl_test
