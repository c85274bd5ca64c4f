#include "core/text/wording.h"
#include "tests/core/spdl/models.h"

namespace pedigree::spdl_test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;
using testing::Pair;

// What role I sends first, with the nonces n and m at hand.
Term sent(const std::string& term, const std::string& preamble = "", const std::string& responder = "") {
  return protocolOf(model("fresh n, m: Nonce; send_1(I, R, " + term + ");", responder, preamble))
      .roles[0]
      .steps[0]
      .term;
}

Lines linksOf(const Protocol& protocol, const Goal& goal) {
  Lines lines;
  for (const Synchronisation::Link& link : std::get<Synchronisation>(goal.property).links) {
    lines.push_back(protocol.roles[link.sender].name + std::to_string(link.sendStep) + ">" +
                    protocol.roles[link.receiver].name + std::to_string(link.receiveStep));
  }
  return lines;
}

TEST(SpdlTerms, TuplesNestToTheRightAndBracketsGroup) {
  EXPECT_EQ(sent("n, m, I"), sent("n, (m, I)"));
  EXPECT_EQ(toString(sent("(n, m), I")), "<<n, m>, I>");
}

TEST(SpdlTerms, TheBuiltInKeysAreOursEvenIfDeclaredAgain) {
  const std::string term = "{n}pk(R), {m}sk(I), {n}k(I, R)";
  EXPECT_EQ(toListString(sent(term)), "{n}pk(R), {m}sk(I), {n}k(I -> R)");
  EXPECT_EQ(sent(term, "const pk: Function; secret sk, k: Function; inversekeys(pk, sk);"), sent(term));
}

TEST(SpdlTerms, AHashIsAnApplicationAndAnotherFunctionAnEncryption) {
  EXPECT_EQ(toListString(sent("h(n, m), {n}h, f(n)", "hashfunction h; const f: Function;")), "h(n, m), h(n), {n}f");
}

TEST(SpdlTerms, AFunctionWithAnUnusedSecretInverseIsAHash) {
  const std::string preamble = "const f: Function; secret g: Function; inversekeys(f, g);";
  EXPECT_EQ(toString(sent("f(n)", preamble)), "f(n)");
  EXPECT_EQ(toListString(sent("f(n), g", preamble)), "{n}f, g");
  EXPECT_EQ(toString(sent("f(n)", preamble + "compromised g;")), "{n}f");
}

TEST(SpdlTerms, AHashStaysAnEncryptionWhereAVariableKeyCouldMatchIt) {
  const Protocol protocol = protocolOf(
      model("fresh n: Nonce; send_!1(I, R, h(n));", "var x: Nonce; var y; recv_!1(I, R, y, {x}y);", "hashfunction h;"));
  EXPECT_EQ(toString(protocol.roles[0].steps[0].term), "{n}h");
  const Term inverse = inverseKey(protocol.signature, Term::name("h"));
  EXPECT_FALSE(findConstant(protocol.signature, "h")->isSecret);
  EXPECT_TRUE(findConstant(protocol.signature, inverse.label())->isSecret);
}

TEST(SpdlTerms, AKeyFunctionThatTheAttackerHoldsProtectsNothing) {
  const Protocol shared = protocolOf(model("send_1(I, R, {I}k(I, R));", "", "const k: Function;"));
  EXPECT_EQ(toString(shared.roles[0].steps[0].term), "{I}{I, R}k");
  EXPECT_FALSE(findConstant(shared.signature, "k")->isSecret);

  const Protocol pairs = protocolOf(model("send_1(I, R, {I}pk(R));", "", "compromised sk;"));
  EXPECT_EQ(toString(inverseKey(pairs.signature, pairs.roles[0].steps[0].term.right())), "{R}sk");
  EXPECT_THAT(pairs.signature.compromised, ElementsAre(Term::name("sk")));
}

TEST(SpdlTerms, TheKeyOfANonceIsNotAnAgentsKey) {
  EXPECT_EQ(toListString(sent("pk(n), pk(R), k(n)")), "{n}pk, pk(R), {n}k");
}

TEST(SpdlDeclarations, TicketsAndUntypedVariablesAreOpaque) {
  const Role role =
      protocolOf(model("var a: Ticket; var b; var c: Nonce, Tag; fresh d: Tag;", "", "usertype Tag;")).roles[0];
  EXPECT_TRUE(isOpaque(*findSymbol(role, "a")));
  EXPECT_TRUE(isOpaque(*findSymbol(role, "b")));
  EXPECT_THAT(findSymbol(role, "c")->types, ElementsAre("Nonce", "Tag"));
  EXPECT_EQ(findSymbol(role, "d")->kind, Symbol::Kind::Fresh);
  EXPECT_EQ(findSymbol(role, "R")->kind, Symbol::Kind::Agent);
}

TEST(SpdlDeclarations, AConstantInsideARoleIsFresh) {
  const std::string text = model("const n: Nonce; send_1(I, R, n);");
  EXPECT_EQ(findSymbol(protocolOf(text).roles[0], "n")->kind, Symbol::Kind::Fresh);
  EXPECT_THAT(complaints(text), saysOnly("3: warning: 'n' is declared inside a role"));
}

TEST(SpdlDeclarations, ALocalNameDiffersFromTheConstantThatItHides) {
  const Role role = protocolOf(model("send_1(I, R, c); fresh c: Nonce; send_2(I, R, c);", "", "const c;")).roles[0];
  EXPECT_EQ(findSymbol(role, role.steps[0].term.label()), nullptr);
  EXPECT_NE(findSymbol(role, role.steps[1].term.label()), nullptr);
  EXPECT_EQ(toString(protocolOf(model("fresh k: Nonce; send_1(I, R, k(I, R));")).roles[0].steps[0].term), "{I, R}k");
}

TEST(SpdlDeclarations, InversesAndCompromisesReachTheSignature) {
  const Signature signature =
      protocolOf(model("send_1(I, R, {I}a, {I}f(R), s, e);", "",
                       "const a, f; secret b, g, s; const e: Agent; untrusted e; compromised s, sk(e);"
                       "inversekeys(a, b); inversekeyfunctions(f, g);"))
          .signature;
  EXPECT_THAT(signature.inverseKeys, ElementsAre(Pair("a", "b")));
  EXPECT_THAT(signature.inverseKeyFunctions, ElementsAre(Pair("f", "g")));
  EXPECT_THAT(signature.compromised, ElementsAre(Term::name("s")));
  EXPECT_TRUE(findConstant(signature, "g")->isSecret);
  EXPECT_TRUE(findConstant(signature, "e")->isDishonest);
}

TEST(SpdlDeclarations, EveIsDishonestWithoutBeingCalledSo) {
  const Signature signature = protocolOf(model("send_1(I, R, Eve, Zoe);", "", "const Eve, Zoe: Agent;")).signature;
  EXPECT_TRUE(findConstant(signature, "Eve")->isDishonest);
  EXPECT_FALSE(findConstant(signature, "Zoe")->isDishonest);
}

TEST(SpdlMacros, AMacroHoldsUntilItIsRedefinedAndMayUseItsOldSelf) {
  const Protocol protocol = protocolOf(model("fresh n: Nonce; send_!1(I, R, m); macro m = m, n; send_!2(I, R, m, I);",
                                             "var n: Nonce; recv_!3(I, R, m);", "macro m = {n}pk(R);"));
  EXPECT_THAT(stepsOf(protocol.roles[0]), ElementsAre("sends {n}pk(R) to R", "sends <{n}pk(R), n>, I to R"));
  EXPECT_THAT(stepsOf(protocol.roles[1]), ElementsAre("receives {n}pk(R), n from I"));
}

TEST(SpdlEvents, AMatchBindsItsPatternAndAMismatchDoesNot) {
  const std::string start = "var x, y: Nonce; var t; read_!1(R, I, t); ";
  EXPECT_THAT(stepsOf(protocolOf(model(start + "match((x, y), t); not match(x, y); send_2(I, R, y);")).roles[0]),
              ElementsAre("receives t from R", "checks that t is <x, y>", "checks that y is not x", "sends y to R"));
  EXPECT_THAT(complaints(model(start + "not match(x, t); send_2(I, R, x);")),
              saysOnly("sends the variable 'x' before"));
}

TEST(SpdlIncludes, AnIncludedFileStandsWhereItIsNamed) {
  const Library library = read(model("include \"events\"; claim(I, Secret, n);", "", "include \"outer\";"),
                               {{"outer", "include \"inner\""},
                                {"inner", "hashfunction h;"},
                                {"events", "\n\n\n\n\n\nfresh n: Nonce; send_1(I, R, h(n));"}});
  ASSERT_THAT(complaints(library.diagnostics), IsEmpty());
  const Role& role = library.protocols[0].roles[0];
  EXPECT_THAT(stepsOf(role), ElementsAre("sends h(n) to R"));
  EXPECT_EQ(role.steps[0].place.line, 3);
}

TEST(SpdlProtocols, EachHoldsItsOwnRolesAndThenTheOthers) {
  const Library library = read("protocol a(A, B) { role B {} role A {} }; protocol @h(H) { singular role H {} }");
  const auto names = [](const Protocol& protocol) {
    Lines all;
    for (const Role& role : protocol.roles) all.push_back(role.protocol + "." + role.name);
    return all;
  };
  EXPECT_THAT(names(library.protocols.at(0)), ElementsAre("a.A", "a.B", "@h.H"));
  EXPECT_THAT(names(library.protocols.at(1)), ElementsAre("@h.H", "a.A", "a.B"));
  const std::vector<Role>& roles = library.protocols[0].roles;
  EXPECT_TRUE(roles[2].isHelper && roles[2].isSingular);
  EXPECT_FALSE(roles[0].isHelper || roles[0].isSingular);
}

TEST(SpdlClaims, AClaimIsNamedByItsLabelOrByItsPositionAmongTheRolesClaims) {
  const Protocol protocol = protocolOf(model(
      "fresh n: Nonce; claim(I, Running, R, n); claim(I, SKR, n); claim(I, Empty, n); claim_mine(I, Secret, {n}I);"
      "claim_mine(I, Reachable);"));
  Lines goals;
  for (const Goal& goal : protocol.goals) goals.push_back(goal.name + ": " + goal.statement);
  EXPECT_THAT(goals, ElementsAre("I2: I keeps n secret", "mine: I keeps {n}I secret", "mine-2: I can get this far"));
}

TEST(SpdlClaims, AClaimIsAboutTheStepsBeforeIt) {
  const Protocol protocol =
      protocolOf(model("claim(I, Reachable); send_1(I, R, I); claim(I, Reachable); send_2(I, R, I);"));
  EXPECT_EQ(protocol.goals.at(0).steps, 0U);
  EXPECT_EQ(protocol.goals.at(1).steps, 1U);
}

TEST(SpdlClaims, ACommitAsksForTheSignalThatItsPartnerWouldGiveHoweverBracketed) {
  const Protocol protocol = protocolOf(model("fresh n, m: Nonce; claim(I, Running, R, (n, m), I); send_1(I, R, n, m);",
                                             "var n, m: Nonce; recv_1(I, R, n, m); claim(R, Commit, I, n, m, I);"));
  const auto& commitment = std::get<Commitment>(protocol.goals.at(0).property);
  EXPECT_EQ(commitment.partner, 0U);
  EXPECT_EQ(commitment.signal, protocol.roles[0].steps[0].term);
  EXPECT_EQ(protocol.goals[0].statement, "R agrees with I on n, m, I");
}

TEST(SpdlClaims, AliveIsAboutAllPartnersUnlessItNamesOne) {
  const Protocol protocol = protocolOf("protocol p(A, B, C) { role A { claim(A, Alive); claim(A, Weakagree, C); } }");
  const auto& all = std::get<Aliveness>(protocol.goals.at(0).property);
  const auto& one = std::get<Aliveness>(protocol.goals.at(1).property);
  EXPECT_THAT(all.roles, ElementsAre("B", "C"));
  EXPECT_THAT(one.roles, ElementsAre("C"));
  EXPECT_TRUE(one.sameAgents && !all.sameAgents);
}

TEST(SpdlClaims, SynchronisationCoversEveryMessageThatLeadsToTheClaim) {
  const Protocol protocol = protocolOf(R"(protocol p(A, B, C) {
    role A { send_1(A, B, A); recv_3(C, A, C); claim(A, Nisynch); send_4(A, B, A); }
    role B { recv_1(A, B, A); send_!2(B, C, B); claim(B, Niagree); recv_4(A, B, A); }
    role C { recv_!2(B, C, B); send_3(C, A, C); } })");
  EXPECT_THAT(linksOf(protocol, protocol.goals.at(0)), ElementsAre("C1>A1", "A0>B0"));
  EXPECT_THAT(linksOf(protocol, protocol.goals.at(1)), ElementsAre("A0>B0"));
  EXPECT_TRUE(std::get<Synchronisation>(protocol.goals[0].property).ordered);
  EXPECT_FALSE(std::get<Synchronisation>(protocol.goals[1].property).ordered);
}

TEST(SpdlClaims, ARoleReachedOnlyByUnpairedLabelsMustStillHaveARun) {
  const Protocol protocol = protocolOf(model("send_!1(I, R, I);", "recv_!1(I, R, I); claim(R, Niagree);"));
  EXPECT_THAT(linksOf(protocol, protocol.goals.at(0)), ElementsAre("I0>I0"));
}

TEST(SpdlOptions, AutomaticClaimsReplaceTheStatedOnes) {
  const Protocol protocol =
      protocolOf(model("fresh n: Nonce; send_1(I, R, n); claim(I, Reachable);", "", "option \"--max-runs 3 -a\";"));
  EXPECT_EQ(protocol.goals.size(), 9U);
  EXPECT_EQ(protocol.goals.at(0).statement, "I keeps n secret");
  EXPECT_EQ(protocol.goals.at(1).statement, "I finds R alive");
}

TEST(SpdlDrawing, MessagesAreDrawnInTheOrderOfTheirLabelsNotOfTheFile) {
  const Protocol protocol = protocolOf(
      model("fresh n: Nonce; var m: SessionKey; recv_b(R, I, m); send_!x(I, I, m); send_a(I, R, n); recv_!c(R, I, I);",
            "fresh m: SessionKey; var n: Nonce; send_b(R, I, m); recv_a(I, R, n);"));
  Lines drawn;
  for (const Statement& statement : protocol.statements) {
    if (const auto* made = std::get_if<Creation>(&statement.content)) {
      drawn.push_back(made->role + (made->isKey ? ": new key " : ": new ") + join(made->names, ", "));
    } else {
      const auto& message = std::get<Message>(statement.content);
      drawn.push_back(message.from + " -> " + message.to + ": " + toListString(message.content));
    }
  }
  EXPECT_THAT(drawn, ElementsAre("R: new key m", "R -> I: m", "I: new n", "I -> R: n", "R -> I: I"));
}

TEST(SpdlText, CommentsOddNamesAndPastedSpacesAreRead) {
  const Protocol protocol =
      protocolOf(model("/* a\n*/ fresh\u00A0g^x', 2-b: Nonce; # b\n // c\n send_1(I, R, g^x', 2-b);"));
  EXPECT_THAT(stepsOf(protocol.roles[0]), ElementsAre("sends g^x', 2-b to R"));
}

}  // namespace
}  // namespace pedigree::spdl_test
