#include <gmock/gmock.h>

#include "core/derivation/progress.h"
#include "tests/support/narrations.h"

namespace pedigree::narrations {
namespace {

using testing::HasSubstr;

const std::string imports = "import \"challenge-response.pdg\"\nimport \"rules.pdg\"\n";

std::string derived(const std::string& derivation) {
  return imports + "protocol P[A, B] = " + derivation + "\n";
}

TEST(Rules, ThePapersDerivationEndsInItsProtocol) {
  EXPECT_EQ(runOf(derived("CRHH[A, B]")),
            "A: new x; A -> B: x; B: new y; B -> A: y, mac(k(B -> A), x, y); A -> B: mac(k(A -> B), y)");
}

TEST(Rules, CompositionKeepsNamesApart) {
  EXPECT_EQ(runOf(derived("parallel(CRH, CRH[B, A])")),
            "A: new x; A -> B: x; B: new x2; B -> A: x2; B -> A: mac(k(B -> A), x); A -> B: mac(k(A -> B), x2)");
  const Library library = valid(derived("sequence(CRH, CRH)"));
  EXPECT_EQ(library.protocols.back().goals.back().name, "a2");
}

TEST(Rules, ARoleCannotCaptureAValueOfTheSameName) {
  EXPECT_EQ(runOf(imports + "protocol P[x, B] = CRH[x, B]"), "x: new x2; x -> B: x2; B -> x: mac(k(B -> x), x2)");
}

TEST(Rules, AnArgumentPicksTheMessage) {
  EXPECT_EQ(runOf(derived("sign(CRH)")), "A: new x; A -> B: {x}sk(A); B -> A: mac(k(B -> A), x)");
  EXPECT_EQ(runOf(derived("sign(CRH; B)")), "A: new x; A -> B: x; B -> A: {mac(k(B -> A), x)}sk(B)");
}

TEST(Rules, AReplacementCanAddMessagesAndValues) {
  EXPECT_EQ(runOf(derived("addCookie(CRH)")),
            "A: new x; A -> B: x; B: new key Secret; B -> A: mac(Secret, A, x); A -> B: x, mac(Secret, A, x); "
            "B -> A: mac(k(B -> A), x)");
}

TEST(Rules, ARuleCanJoinTwoProtocols) {
  const std::string rule =
      "rule both[A, B](m, n) {\nmatch {\nB -> A: m\n}\nmatch {\nB -> A: n\n}\ninto {\nB -> A: m, n\n}\n}\n";
  EXPECT_EQ(runOf(rule + derived("both(CRH, CRH)")),
            "A: new x; A -> B: x; A: new x2; A -> B: x2; B -> A: mac(k(B -> A), x), mac(k(B -> A), x2)");
}

TEST(Rules, APatternTriesTheOwnersOfASharedKeyInEitherOrder) {
  const std::string rule =
      "rule name[A, B](m, X, Y) {\nmatch {\nA -> B: {m}k(X, Y), Y\n}\ninto {\nA -> B: {m, Y}k(X, Y)\n}\n}\n";
  const std::string parent = protocolOf("A: new x; A -> B: {x}k(A, B), A", "Q[A, B]");
  EXPECT_EQ(runOf(rule + parent + "protocol P[A, B] = name(Q)"), "A: new x; A -> B: {x, A}k(B, A)");
}

TEST(Rules, BindingKeepsAbbreviations) {
  const std::string parent = protocolOf("A: new x, y; let T = {x}k(A, B); A -> B: y, T; B -> A: T", "Q[A, B]");
  const Library library = valid(parent + "protocol P[A, B] = bind(Q; y)");
  EXPECT_EQ(toString(library.protocols.back().statements[1]), "let T = {x, y}k(A, B)");
  EXPECT_EQ(toString(library.protocols.back().statements[3]), "B -> A: T");
}

TEST(Rules, OneThatDoesNotApplySaysWhy) {
  EXPECT_THAT(complaints(derived("nameSender(CRH)")),
              HasSubstr("nothing fits 'A -> B: {m}key'; 'A -> B: x' comes nearest, but x is not of the form {m}key"));
  EXPECT_THAT(complaints(derived("glue(CRH)")), HasSubstr("no two neighbouring messages go the same way"));
  EXPECT_THAT(complaints(derived("bind(CRH; x)")), HasSubstr("message 1, the first to carry x, has no keyed"));
  EXPECT_THAT(complaints(derived("sequence(CRH)")), HasSubstr("sequence takes 2 protocols, not 1"));
  EXPECT_THAT(complaints(derived("gleu(CRH)")), HasSubstr("did you mean 'glue'?"));
}

TEST(Instances, BadBindingsAreRefused) {
  EXPECT_THAT(complaints(derived("CR[A, A]")), HasSubstr("A cannot take two roles"));
  EXPECT_THAT(complaints(derived("CR[A, B](c(a, b, n) = m)")), HasSubstr("'m' is no parameter of c"));
  EXPECT_THAT(complaints(derived("CR[A, B](c(a, b, n, o) = n)")), HasSubstr("applies c to 3 arguments, not 4"));
  EXPECT_THAT(complaints(derived("CR[A, B](c(a, b, n) = n, r(a, b, n) = {n}sk(a))")),
              HasSubstr("3: B cannot build message 2"));
}

TEST(Instances, AFunctionThatIsNotFilledInStaysAbstract) {
  EXPECT_THAT(valid(derived("CR[A, B](c(a, b, n) = n)")).protocols.back().functions, testing::ElementsAre("r"));
}

TEST(Library, AFilesOwnNameHidesAnImportedOne) {
  const Library library = valid(imports + "protocol CRH[A, B] = CR[A, B](c(a, b, n) = n, r(a, b, n) = h(n))\n");
  EXPECT_FALSE(findProtocol(library, "CRH")->isImported);
  EXPECT_EQ(findProtocol(library, "CRHReversed")->lineage.parents.front().protocol, "challenge-response.CRH");
}

TEST(Library, CirclesAndMissingThingsAreErrors) {
  EXPECT_THAT(complaints("protocol P[A, B] = Q[B, A]\nprotocol Q[A, B] = P[B, A]"), HasSubstr("derived from itself"));
  EXPECT_THAT(complaints("import \"rule.pdg\""), HasSubstr("did you mean 'rules.pdg'?"));
  EXPECT_THAT(complaints(derived("CRH[A, B]") + "protocol P[A, B] = CRH"), HasSubstr("4: there is already a protocol"));
}

TEST(Library, FilesThatImportEachOtherAreReadOnce) {
  const ImportFinder finder = [](const std::string& name, const std::string&) {
    return ImportedFile{name, "import \"main.pdg\"\nimport \"other.pdg\"\n" + protocolOf("A -> B: A", "Q[A, B]")};
  };
  const Library library = readLibrary("import \"other.pdg\"\nprotocol P[A, B] = Q[B, A]", "main.pdg", finder);
  EXPECT_THAT(library.diagnostics, testing::IsEmpty());
  EXPECT_EQ(library.protocols.size(), 2U);
}

TEST(Progress, AStepGainsKeepsOrLosesAGoal) {
  const Library library = valid(imports);
  const std::map<std::string, Verdict> verdicts{{"CR", Verdict::Conditional},     {"CRH", Verdict::Proved},
                                                {"CRHReversed", Verdict::Proved}, {"CRHTwice", Verdict::Attack},
                                                {"CRHGlued", Verdict::Attack},    {"CRHH", Verdict::Proved}};
  const auto story = [&](const std::string& name) {
    const Protocol& child = *findProtocol(library, name);
    std::string text;
    for (const GoalChange& change :
         progressOf(library, child, [&](const Protocol& one, std::size_t) { return verdicts.at(one.name); })) {
      text += toString(change.kind) + " " + child.goals[change.goal].name + "; ";
    }
    return text;
  };
  EXPECT_EQ(story("CRHReversed"), "kept b; kept cr; ");
  EXPECT_EQ(story("CRHTwice"), "lost a; lost b; ");
  EXPECT_EQ(story("CRHGlued"), "");
  EXPECT_EQ(story("CRHH"), "gained a; gained b; ");
}

}  // namespace
}  // namespace pedigree::narrations
