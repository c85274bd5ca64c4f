#include <random>

#include "tests/core/spdl/models.h"

namespace pedigree::spdl_test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

TEST(SpdlErrors, AMissingSemicolonIsShownWhereItBelongs) {
  const Diagnostics diagnostics = read(model("send_1(I, R, I)\nclaim(I, Reachable);")).diagnostics;
  ASSERT_EQ(diagnostics.size(), 1U);
  EXPECT_EQ(render(diagnostics[0]),
            "main.spdl:3:25: error: a ';' is missing here\nrole I { send_1(I, R, I)\n                        ^\n");
}

TEST(SpdlErrors, ReadingGoesOnAfterABrokenClause) {
  EXPECT_THAT(
      complaints(model("send_1(I, R, {I, R);\nrecieve_2(R, I, I);\nfresh my_n;\nsend(I, R, I);", "send_3(R, I, {R});")),
      ElementsAre("3: error: expected ',' or '}', but found ')'",
                  HasSubstr("4: error: expected a declaration or an event, but found 'recieve'"),
                  HasSubstr("5: error: a name in SPDL cannot hold '_'"),
                  HasSubstr("6: error: expected '_' and a label"),
                  "7: error: expected a key after '}', but found ')'"));
}

TEST(SpdlErrors, WhatIsLeftOpenIsNamedWhereItOpens) {
  EXPECT_THAT(complaints("protocol p(I, R) {\nrole I {\nrole R {}\n}"), saysOnly("2: error: role 'I' is never closed"));
  EXPECT_THAT(complaints(model("send_1(I, R, h(I);")), saysOnly("3: error: this '(' is never closed"));
  EXPECT_THAT(complaints(model("") + "/* and"), saysOnly("6: error: this comment is never closed"));
  EXPECT_THAT(complaints("// nothing"), saysOnly("defines no protocol"));
}

TEST(SpdlErrors, AControlCharacterIsNamed) {
  EXPECT_THAT(complaints(model("", "", "\x1b[0m")), saysOnly("found a control character"));
}

TEST(SpdlErrors, MisspeltNamesGetSuggestionsAllAtOnce) {
  EXPECT_THAT(
      complaints(model("fresh first: Nounce;\nsend_1(I, R, frist, frist);\nclaim(I, Nisync);") +
                 "protocol q(Server) { role Sever {} }"),
      ElementsAre("3: error: 'Nounce' is not a type; did you mean 'Nonce'?",
                  "4: error: 'frist' is not declared; did you mean 'first'?",
                  "5: error: 'Nisync' is not a kind of claim; did you mean 'Nisynch'?",
                  "8: warning: this role is left out, since protocol q lists no role 'Sever'; did you mean 'Server'?"));
  EXPECT_THAT(complaints(model("", "", "hashfuntion h;")), saysOnly("did you mean 'hashfunction'?"));
}

TEST(SpdlErrors, AnErrorAnywhereLeavesEveryProtocolDrawnButNotValid) {
  const Library library = read(model("send_1(I, R, I);") + "protocol q(A) { role A { send_1(A, A, x); } }");
  ASSERT_EQ(library.protocols.size(), 2U);
  EXPECT_FALSE(library.protocols[0].isValid);
  EXPECT_THAT(library.protocols[0].roles, IsEmpty());
  EXPECT_EQ(library.protocols[0].statements.size(), 1U);
}

TEST(SpdlErrors, AnErrorInAnIncludedFileNamesThatFile) {
  const Diagnostics diagnostics =
      read(model("", "", "include \"types\";"), {{"types", "\nconst c: Colour;"}}).diagnostics;
  ASSERT_EQ(diagnostics.size(), 1U);
  EXPECT_THAT(render(diagnostics[0]), testing::StartsWith("types:2:10: error: 'Colour' is not a type"));
  EXPECT_EQ(diagnostics[0].excerpt, "const c: Colour;");
}

TEST(SpdlErrors, AnIncludeThatIsMissingOrCircularIsRefused) {
  const std::string text = model("", "", "include \"a\";");
  EXPECT_THAT(complaints(text), saysOnly("1: error: cannot find the included file 'a'"));
  EXPECT_THAT(complaints(read(text, {{"a", "include \"b\";"}, {"b", "include \"a\";"}}).diagnostics),
              saysOnly("'a' includes itself"));
}

TEST(SpdlErrors, AVariableCannotBeUsedBeforeItIsReceived) {
  for (const char* use : {"send_1(I, R, x);", "claim(I, Secret, x);", "match(I, x);", "claim(I, Running, R, x);"}) {
    EXPECT_THAT(complaints(model(std::string("var x: Nonce; ") + use)), saysOnly("'x' before it has received it"))
        << use;
  }
  EXPECT_THAT(complaints(model("var x: Agent; send_1(I, R, x);")), IsEmpty());
}

TEST(SpdlErrors, ARoleActsOnlyInItsOwnName) {
  EXPECT_THAT(complaints(model("send_1(R, I, I);")), saysOnly("the sender of this message must be I"));
  EXPECT_THAT(complaints(model("recv_!1(I, R, I);")), saysOnly("the recipient of this message must be I"));
  EXPECT_THAT(complaints(model("claim(R, Reachable);")), saysOnly("the first term of this claim must be I"));
}

TEST(SpdlErrors, ALabelledReceiveNeedsOneSendThatFits) {
  EXPECT_THAT(complaints(model("", "recv_1(I, R, I);")), saysOnly("4: error: no role has a send_1"));
  EXPECT_THAT(complaints(model("send_1(I, R, I); send_1(I, R, I);")), saysOnly("already has a send_1"));
  EXPECT_THAT(complaints(model("send_1(I, I, I);", "recv_1(I, R, I);")), saysOnly("one goes from I to I"));
  EXPECT_THAT(complaints(model("send_1(I, R, {I}k(I, R));", "recv_1(I, R, {I}k(R, I));")),
              saysOnly("I sends k(I, R) where R expects k(R, I)"));
  EXPECT_THAT(complaints(model("fresh n: Nonce; send_1(I, R, n);", "var n: SessionKey; recv_1(I, R, n);")),
              saysOnly("I sends its own fresh Nonce n where R expects the SessionKey n"));
}

TEST(SpdlErrors, AMalformedClaimIsRefused) {
  for (const char* claim : {"Secret", "Secret, I, R", "Alive, I, R", "Niagree, R", "Commit, pk(R), I", "Running"}) {
    EXPECT_THAT(complaints(model(std::string("claim(I, ") + claim + ");")), saysOnly("3: error: a ")) << claim;
  }
}

TEST(SpdlErrors, WhatIsDeclaredTwiceOrOutOfPlaceIsRefused) {
  EXPECT_THAT(complaints(model("") + model("")), saysOnly("already a protocol called 'p'"));
  EXPECT_THAT(complaints(model("", "", "fresh n: Nonce;")), saysOnly("must be declared inside a role"));
  EXPECT_THAT(complaints(model("usertype T;")), saysOnly("'usertype' belongs outside any protocol"));
}

TEST(SpdlErrors, ATermThatGrowsWithoutBoundIsRefused) {
  std::string doubling = "macro m = I;";
  for (int i = 0; i < 100; ++i) doubling += "macro m = m, m;";
  EXPECT_THAT(complaints(model("send_1(I, R, m);", "", doubling)), saysOnly("too large"));
  EXPECT_THAT(complaints(model("send_1(I, R, " + std::string(100000, '(') + ");")), saysOnly("too large"));
}

TEST(SpdlErrors, ARoleOrAFileOfAbsurdSizeIsRefused) {
  std::string doubling = "macro m = I;";
  for (int i = 0; i < 10; ++i) doubling += "macro m = m, m;";
  std::string sends;
  for (int i = 0; i < 501; ++i) sends += "send_" + std::to_string(i) + "(I, R, m);";
  EXPECT_THAT(complaints(model(sends, "", "const m;")), saysOnly("a role can hold 500 events"));
  EXPECT_THAT(complaints(model(sends, "", doubling)), saysOnly("with its macros expanded"));
}

TEST(SpdlErrors, DamagedTextIsEitherValidOrExplained) {
  const std::string sound = model(
      "fresh n: Nonce; var t; send_1(I, R, {n, I}pk(R)); recv_2(R, I, t, m); not match(t, n); claim(I, Nisynch);",
      "var n: Nonce; recv_1(I, R, {n, I}pk(R)); claim(R, Running, I, n); send_2(R, I, {c}k(R, I), m); match(n, n);",
      "usertype T; hashfunction h; const c, d: T; inversekeys(c, d); compromised sk(c); macro m = h(n, c);");
  ASSERT_THAT(complaints(sound), IsEmpty());
  std::mt19937 random(1);
  for (int round = 0; round < 3000; ++round) {
    std::string text = sound;
    const std::string piece = sound.substr(random() % sound.size(), random() % 6);
    text.replace(random() % text.size(), random() % 6, piece);
    const Library library = read(text);
    for (const Protocol& protocol : library.protocols)
      ASSERT_NE(protocol.isValid, hasErrors(library.diagnostics)) << text;
    for (const Diagnostic& diagnostic : library.diagnostics) ASSERT_GT(diagnostic.place.line, 0) << text;
  }
}

TEST(SpdlWarnings, ARoleThatWaitsForWhatNobodyCanMakeNeverFinishes) {
  EXPECT_THAT(complaints(model("fresh s: Nonce; recv_!1(R, I, {I}s); claim(I, Reachable);")),
              saysOnly("3: warning: I can never finish: it waits for a message with s, which is fresh"));
  EXPECT_THAT(complaints(model("recv_!1(R, I, {I, R}sk(R)); claim(I, Reachable);", "send_!1(R, I, {I}sk(R));")),
              saysOnly("3: warning: I can never finish: no role sends {I, R}sk(R)"));
  EXPECT_THAT(complaints(model("fresh n: Nonce; match(n, I); claim(I, Reachable);")), saysOnly("I never matches n"));
}

TEST(SpdlWarnings, SwappedValuesOfOneTypeStopTheIntendedRun) {
  EXPECT_THAT(complaints(model("fresh a, b: Nonce; send_1(I, R, a, b); recv_2(R, I, {a, b}k(I, R));",
                               "var a, b: Nonce; recv_1(I, R, a, b); send_2(R, I, {b, a}k(I, R));")),
              saysOnly("3: warning: I can never finish the intended run: it expects a where it gets I's b"));
}

TEST(SpdlWarnings, RolesThatWaitForEachOtherStopTheIntendedRun) {
  EXPECT_THAT(complaints(model("recv_2(R, I, R); send_1(I, R, I);", "recv_1(I, R, I); send_2(R, I, R);")),
              saysOnly("3: warning: I can never finish the intended run: it waits for message 2"));
}

TEST(SpdlWarnings, ARoleCannotUseOrOpenWithAnothersKey) {
  EXPECT_THAT(complaints(model("send_1(I, R, {I}sk(R));")),
              saysOnly("3: warning: I uses sk(R), a key that it does not"));
  EXPECT_THAT(complaints("protocol p(A, B, S) { role A { send_1(A, B, {A}k(B, S)); } }"), saysOnly("A uses k(B, S)"));
  EXPECT_THAT(complaints(model("fresh n: Nonce; send_1(I, R, {n}pk(I));", "var n: Nonce; recv_1(I, R, {n}pk(I));")),
              saysOnly("4: warning: R looks inside {n}pk(I) without holding the key sk(I)"));
}

TEST(SpdlWarnings, AVariableCannotBeReadOutOfAHash) {
  const std::string sender = "fresh n: Nonce; send_1(I, R, h(n)); send_3(I, R, n);";
  const std::string start = "var n: Nonce; recv_1(I, R, h(n));\n";
  for (const char* rest : {"", "send_2(R, I, n); recv_3(I, R, n);"}) {
    EXPECT_THAT(complaints(model(sender, start + rest, "hashfunction h;")),
                saysOnly("4: warning: R reads n out of h(n)"));
  }
}

TEST(SpdlWarnings, AgreementBeforeAnyReceiveSaysNothingOrCannotHold) {
  EXPECT_THAT(complaints(model("send_1(I, R, I); claim(I, Niagree);")), saysOnly("holds without saying anything"));
  EXPECT_THAT(complaints(model("claim(I, Commit, R, I);")), saysOnly("before it has received anything, so it cannot"));
  EXPECT_THAT(complaints(model("recv_!1(R, I, I); claim(I, Nisynch);")), saysOnly("compares no message at all"));
}

TEST(SpdlWarnings, XorAsAPlainFunctionIsPointedOutUnlessAHelperGivesItAlgebra) {
  const std::string text = model("send_1(I, R, XOR(I, R));", "", "const XOR: Function;");
  EXPECT_THAT(complaints(text), saysOnly("1: warning: 'XOR' is a plain function"));
  EXPECT_THAT(complaints(text + "protocol @swap(H) { role H { var a, b; recv_!1(H, H, XOR(a, b));"
                                "send_!2(H, H, XOR(b, a)); } }"),
              IsEmpty());
}

TEST(SpdlWarnings, InversesThatDoNotMakeAKeyPairArePointedOut) {
  EXPECT_THAT(complaints(model("send_1(I, R, {I}f(R), {I}g(I));", "", "const f; secret g; inversekeys(f, g);")),
              saysOnly("write inversekeyfunctions(f, g)"));
  EXPECT_THAT(complaints(model("fresh a, b: Nonce; inversekeys(a, b);")), saysOnly("this has no effect"));
}

TEST(SpdlWarnings, ALabelThatIsAlsoAConstantIsPointedOut) {
  const std::string text = model("send_1(I, R, 1);", "", "const 1;");
  EXPECT_THAT(complaints(text), saysOnly("3: warning: '1' is both a label and a constant"));
  EXPECT_FALSE(findConstant(protocolOf(text).signature, "1")->isSecret);
}

TEST(SpdlWarnings, CommitmentsLateKeysAndForwardedSignaturesAreSound) {
  EXPECT_THAT(complaints(model("fresh n, m, s: Nonce; send_1(I, R, h(n), {m}s, {I}sk(I)); recv_2(R, I, {I}sk(I), h(n));"
                               "send_3(I, R, n, s); claim(I, Nisynch);",
                               "var n, m, s: Nonce; recv_1(I, R, h(n), {m}s, {I}sk(I)); send_2(R, I, {I}sk(I), h(n));"
                               "recv_3(I, R, n, s); send_4(R, I, {m}pk(I)); claim(R, Alive);",
                               "hashfunction h;")),
              IsEmpty());
}

TEST(SpdlWarnings, AHelperMayDoWhatNoAgentCanAndMaySupplyAMessage) {
  EXPECT_THAT(complaints(model("send_!1(I, R, {I}k(I, R));", "recv_!1(I, R, {h(I)}k(R, I)); claim(R, Alive);",
                               "hashfunction h;") +
                         "protocol @turn(H, A, B) { role H { var t; recv_!1(H, H, {t}k(A, B));"
                         "send_!2(H, H, {h(t)}k(B, A)); } }"),
              IsEmpty());
}

}  // namespace
}  // namespace pedigree::spdl_test
