// What Scyther lets pass although the author hardly meant it. The verdicts are in tests/prover/spdl.
#include <algorithm>
#include <cstdlib>

#include "core/spdl/writer.h"
#include "tests/core/spdl/models.h"

namespace pedigree::spdl_test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

auto warnsOnly(int line, const std::string& words) {
  return ElementsAre(AllOf(testing::StartsWith(std::to_string(line) + ": warning: "), HasSubstr(words)));
}

bool hasCaveat(const std::string& text) {
  return std::ranges::count(protocolOf(text).signature.caveats, false, &Signature::Caveat::onlyUntyped) > 0;
}

TEST(SpdlSlips, EachNameThatIsFreshOnBothSidesOfAMessageIsExplainedOnce) {
  EXPECT_THAT(complaints(model("fresh n, m: Nonce; send_1(I, R, n, {m}k(I, R)); send_2(I, R, n);",
                               "fresh n: Nonce; fresh m: SessionKey; recv_1(I, R, n, {m}k(I, R)); recv_2(I, R, n);")),
              ElementsAre(HasSubstr("4: warning: 'n' is fresh in both I and R, so each makes its own"),
                          HasSubstr("4: warning: 'm' is fresh in both I and R")));
  EXPECT_THAT(complaints(model("fresh n: Nonce; send_1(I, R, n);", "fresh m: Nonce; recv_1(I, R, m);")),
              saysOnly("4: error: send_1 and recv_1 do not match"));
}

TEST(SpdlSlips, AVariableKeyFitsTheFunctionThatMakesAnAgentsKey) {
  EXPECT_FALSE(hasErrors(read(model("send_1(I, R, pk(I));", "var f: Function; recv_1(I, R, f(I));")).diagnostics));
}

TEST(SpdlSlips, ANameThatIsDeclaredTwiceIsFreshIfEitherSaysSoAndHasTheLastType) {
  for (const char* both : {"fresh n: Data; var n: Nonce;", "var n: Data; fresh n: Nonce;"}) {
    EXPECT_THAT(complaints(model(both)), warnsOnly(3, "'n' is both fresh and a variable"));
    const Symbol symbol = protocolOf(model(both)).roles[0].symbols.back();
    EXPECT_EQ(symbol.kind, Symbol::Kind::Fresh);
    EXPECT_THAT(symbol.types, ElementsAre("Nonce"));
  }
  EXPECT_THAT(complaints(model("var n: Data; var n: Nonce;")), warnsOnly(3, "with two types"));
}

TEST(SpdlSlips, ARoleThatIsDefinedTwiceGoesOnWithTheSameNames) {
  const std::string text = R"(protocol p(A, B) {
    role A { fresh n: Nonce; send_1(A, B, n); claim(A, Reachable); }
    role A { fresh n: Nonce; send_2(A, B, n, A); claim(A, Reachable); } })";
  EXPECT_THAT(complaints(text), warnsOnly(3, "defined twice"));
  const Protocol protocol = protocolOf(text);
  EXPECT_EQ(protocol.roles[0].symbols.size(), 3U);
  EXPECT_EQ(protocol.roles[0].steps.size(), 2U);
  EXPECT_EQ(protocol.goals.at(1).name, "A2");
}

TEST(SpdlSlips, ARoleThatIsNotListedIsLeftOutAndOneThatIsListedTwiceCountsOnce) {
  const std::string unlisted = "protocol p(A) { role B { claim(B, Reachable); } }";
  EXPECT_THAT(complaints(unlisted), warnsOnly(1, "this role is left out"));
  EXPECT_THAT(protocolOf(unlisted).goals, IsEmpty());
  EXPECT_THAT(complaints("protocol p(A, A) {}"), warnsOnly(1, "listed twice"));
  EXPECT_THAT(protocolOf("protocol p(A, A) {}").roleNames, ElementsAre("A"));
}

TEST(SpdlSlips, AKindOfClaimCanStandInATermOrBeDeclared) {
  EXPECT_THAT(complaints(model("send_1(I, R, SID);")), warnsOnly(3, "a constant that the attacker does not know"));
  EXPECT_THAT(complaints(model("fresh s: SID; send_1(I, R, s);", "", "usertype SID;")), IsEmpty());
  EXPECT_EQ(protocolOf(model("fresh n: Nonce; claim(I, (Secret, n));")).goals.at(0).statement, "I keeps n secret");
}

TEST(SpdlSlips, AlivenessOfWhatIsNoRoleIsAlivenessOfAllPartners) {
  const std::string text = model("var n: Nonce; recv_!1(R, I, n); claim(I, Alive, n);");
  EXPECT_THAT(complaints(text), warnsOnly(3, "'n' is no role"));
  EXPECT_EQ(protocolOf(text).goals.at(0).statement, "I finds R alive");
}

TEST(SpdlSlips, WhatHasAFaithfulReadingGetsAWarningAndNoCaveat) {
  for (const auto& [text, words] : std::map<std::string, std::string>{
           {model("", "", "const c: Nonce; untrusted c;"), "has no effect"},
           {model("", "", "const a, b, c; inversekeys(a, b); inversekeys(a, c);"), "only 'c' opens what it closes"},
           {model("send_1(I, R, {I}pk(R));", "", "var pk: Function;"), "already a constant, and stays one"},
           {model("var t; send_!1(I, t, I); recv_!2(R, I, t);"), "the network ignores that name"},
           {model("fresh a: Agent; send_1(I, R, {a}k(I, R));"), "'a' is a fresh Agent"},
           {model("recv_!1(R, I, x);", "", "secret var x: Nonce;"), "each run has its own"},
           {model("", "", "option \"--max-of-role 2\";"), "there may be more attacks"},
           {"protocol p(A) { var A: Agent; }", "already the name of a role"}}) {
    EXPECT_THAT(complaints(text), ElementsAre(AllOf(HasSubstr("warning"), HasSubstr(words)))) << text;
    EXPECT_FALSE(hasCaveat(text)) << text;
  }
}

TEST(SpdlSlips, WhatHasNoFaithfulReadingGetsAWarningAndACaveat) {
  for (const auto& [text, words] : std::map<std::string, std::string>{
           {model("", "", "option \"--chosen-name\";"), "'--chosen-name' is passed over"},
           {model("recv_!1(R, I, x);", "", "var x: Nonce;"), "share it with the attacker"},
           {model("fresh a: Agent; send_!1(I, R, {a}k(I, R));", "recv_!1(I, R, {I}k(I, R));"), "a partner's name"},
           {model("send_1(I, R, k, {I}k(I, R));"), "the function 'k' itself is passed on"},
           {model("send_1(I, R, sk, {I}pk(R));"), "the function 'sk' itself is passed on"},
           {model("send_1(I, R, {I}{R}pk);"), "write this key as pk(...)"},
           {model("var t; recv_!1(R, I, t); send_2(I, R, pk(t));"), "t need not be an Agent"},
           {model("var t; recv_!1(R, I, t); send_2(I, R, {I}k(t), {I}k(I, R));"), "a single ticket"},
           {model("send_1(I, R, {I}pk(R));", "", "const g; inversekeyfunctions(pk, g);"), "no longer each other's"},
           {model("send_1(I, R, {I}k(I, R));", "", "const g; inversekeyfunctions(k, g);"), "an inverse function"},
           {model("hashfunction h;"), "anybody can undo it"},
           {model("compromised sk(R);"), "only terms made of constants"},
           {model("", "", "const c, d; inversekeys(c, sk(d));"), "only two constants"},
           {"const n; protocol p(A) { role A { fresh n; } role A { send_1(A, A, n); } }", "another meaning"},
           {"protocol p(A) { const A: Nonce; }", "already the name of a role"}}) {
    EXPECT_THAT(complaints(text), Contains(AllOf(HasSubstr("warning"), HasSubstr(words)))) << text;
    EXPECT_TRUE(hasCaveat(text)) << text;
  }
}

TEST(SpdlSlips, HalfAKeyPairIsPointedOutButAnOldStyleHashIsNot) {
  const auto sending = [](const std::string& message) {
    return complaints(
        model("fresh n: Nonce; send_1(I, R, " + message + ");", "", "const f; secret g; inversekeys(f, g);"));
  };
  for (const char* half : {"{n}g(I)", "{n}f(R)", "{I}g(n)"})
    EXPECT_THAT(sending(half), warnsOnly(1, "write inversekeyfunctions(f, g)")) << half;
  for (const char* sound : {"f(n)", "f(I)", "{I}f(n, R)", "{n}f"}) EXPECT_THAT(sending(sound), IsEmpty()) << sound;
  EXPECT_THAT(complaints(model("send_1(I, R, {I}sk(I));", "", "const pk; secret sk; inversekeys(pk, sk);")), IsEmpty());
}

TEST(SpdlOptions, ValuesAreTakenInEachOfScythersSpellings) {
  EXPECT_THAT(complaints(model("", "", "option \"-r3 -r 3 --max-runs=3 --filter p,1 -o out -A --match=0\";")),
              IsEmpty());
  EXPECT_THAT(complaints(model("", "", "option \"--max-runs-typo\";")),
              saysOnly("error: the option '--max-runs-typo'"));
}

TEST(SpdlOptions, TuplesCanNestToTheLeft) {
  const auto sent = [](const std::string& message, const std::string& preamble) {
    return protocolOf(model("send_1(I, R, " + message + ");", "", preamble)).roles[0].steps[0].term;
  };
  EXPECT_EQ(sent("I, R, {I, I, R}pk(R)", "option \"--la-tupling\";"), sent("(I, R), {(I, I), R}pk(R)", ""));
}

TEST(SpdlOptions, OneRolePerAgentAndTheLastInverseSurviveWriting) {
  const Protocol original =
      protocolOf(model("send_1(I, R, {I}a);", "",
                       "option \"--one-role-per-agent\"; const a, b, c; inversekeys(a, b); inversekeys(a, c);"));
  Diagnostics diagnostics;
  const Signature written = protocolOf(writeSpdl({&original}, diagnostics).value()).signature;
  EXPECT_TRUE(written.hasOneRolePerAgent);
  EXPECT_EQ(inverseKey(written, Term::name("a")), Term::name("c"));
}

// The folders in which "last" is looked for, after "lib/first" has been found.
Lines foldersTried() {
  Lines folders;
  readSpdl("include \"lib/first\"; include \"last\";", "home/main.spdl",
           [&](const std::string& name, const std::string& importer) -> std::optional<ImportedFile> {
             if (name == "lib/first") return ImportedFile{"home/lib/first", ""};
             const std::string folder = importer.substr(0, importer.rfind('/') + 1);
             if (std::ranges::count(folders, folder) == 0) folders.push_back(folder);
             return std::nullopt;
           });
  return folders;
}

TEST(SpdlIncludes, AFileIsLookedForBesideTheLastOneThenBesideTheModelThenWhereScytherIsTold) {
  // NOLINTBEGIN(concurrency-mt-unsafe)
  setenv("SCYTHERDIR", "one::two", 1);
  EXPECT_THAT(foldersTried(), ElementsAre("home/lib/", "home/", "", "one/", "two/"));
  unsetenv("SCYTHERDIR");
  EXPECT_THAT(foldersTried(), ElementsAre("home/lib/", "home/", ""));
  // NOLINTEND(concurrency-mt-unsafe)
}

}  // namespace
}  // namespace pedigree::spdl_test
