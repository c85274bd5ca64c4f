#include <gmock/gmock.h>

#include "core/notation/reader.h"
#include "core/text/bundled.h"
#include "core/text/decode.h"
#include "tests/support/narrations.h"

namespace pedigree::narrations {
namespace {

using testing::HasSubstr;

std::string rewritten(const std::string& text) {
  Diagnostics diagnostics;
  const std::string written = write(readSource(text, diagnostics));
  return diagnostics.empty() ? written : render(diagnostics.front());
}

TEST(Notation, CommentsAndBlankLinesSurviveARoundTrip) {
  const std::string text = R"(# About the file.
import "rules.pdg"  # beside

# About P.
protocol P[A, B] {  # heading
  trusted B

  # About x.
  A: new x, y
  let M = {<x, y>, "a \" # b"}k(A -> B)
  A -> B: M, h(x)  # the only message
  goal g: B agrees injectively with A on x, y
  # At the end.
}

protocol Q[A, B] = sign(P[B, A](x = z, goal g = other); B)
# After everything.
)";
  EXPECT_EQ(rewritten(text), text);
}

TEST(Notation, EveryBundledDerivationIsWrittenBackWithAllItsComments) {
  for (const std::string& name : bundledDerivations()) {
    const std::string text(bundledText("derivations/" + name).value());
    const std::string once = rewritten(text);
    EXPECT_EQ(std::ranges::count(once, '#'), std::ranges::count(text, '#')) << name;
    EXPECT_EQ(rewritten(once), once) << name;
  }
}

TEST(Notation, AStatementGoesOnAfterACommaOrInsideABracket) {
  EXPECT_EQ(runOf(protocolOf("A: new x; A -> B: A,; {x; , B}pk(B)")), "A: new x; A -> B: A, {x, B}pk(B)");
}

TEST(Notation, PastedTextReadsAsTheCleanText) {
  const std::string pasted =
      "\xEF\xBB\xBFprotocol P[A, B] {\r\n\tA: new x\r\n  A \u2192 B:\u00A0\u201Ctag\u201D, \u27E8x, A\u27E9, "
      "x\r\n}\r\n";
  EXPECT_EQ(runOf(decode(pasted)), "A: new x; A -> B: \"tag\", <x, A>, x");
}

TEST(Notation, SeveralSyntaxErrorsAreReportedAtOnceAndNothingIsValid) {
  const std::string text = protocolOf("A: nwe x; A -> B: x; goal g: A keeps x secert");
  EXPECT_THAT(complaints(text), testing::AllOf(HasSubstr("2: "), HasSubstr("4: "), HasSubstr("secret")));
  EXPECT_FALSE(readLibrary(protocolOf("A -> B: A; B -> A: {A")).protocols.front().isValid);
}

TEST(Notation, DeepNestingIsRefusedAndDoesNotOverflowTheStack) {
  EXPECT_THAT(complaints(protocolOf("A -> B: " + std::string(100000, '(') + "A" + std::string(100000, ')'))),
              HasSubstr("2: "));
}

TEST(Notation, AFormulaKeepsItsMeaningWhenItIsPrinted) {
  for (const char* text :
       {"(p(x) implies q(x)) implies r(x)", "not (p(x) and q(x)) or x != y", "(forall x: term. p(x)) and q(y)",
        "forall a: agent, e: action [p(a, e)]. exists x: nonce. p(x) iff q(x)"}) {
    Diagnostics diagnostics;
    const Formula formula = readFormula(text, diagnostics).value();
    EXPECT_EQ(readFormula(toString(formula), diagnostics), formula) << text;
    EXPECT_EQ(readFormula(toLines(formula, 20), diagnostics), formula) << text;
  }
}

TEST(Notation, SubstitutionDoesNotCapture) {
  Diagnostics diagnostics;
  const Formula formula = readFormula("exists y: term. x = y", diagnostics).value();
  EXPECT_EQ(toString(substitute(formula, {{"x", Term::name("y")}})), "exists y2: term. y = y2");
}

}  // namespace
}  // namespace pedigree::narrations
