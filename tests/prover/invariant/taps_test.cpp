#include <gmock/gmock.h>

#include "core/input/taps/reader.h"
#include "tests/support/proving.h"

namespace pedigree::narrations {
namespace {

using testing::HasSubstr;

Result firstResult(const std::string& text) {
  const Library library = readTaps(text, "p.taps");
  if (hasErrors(library.diagnostics)) throw std::invalid_argument(render(library.diagnostics.front()));
  return resultsOf(library, {{0, 0}}).front();
}

std::string errorsIn(const std::string& text) {
  std::string lines;
  for (const Diagnostic& diagnostic : readTaps(text, "p.taps").diagnostics)
    lines += std::to_string(diagnostic.place.line) + ": " + diagnostic.message + "\n";
  return lines;
}

const std::string echo = R"(Protocol Echo
Definitions { ask = {A,N}_key(B)  reply = {N,B,{}}_key(A) }
Transitions {
  N: pub(A) /\ pub(B)  -asked-> ask
     pub(B) /\ pub(ask) -answered-> reply
     asked /\ pub(reply) -done-> {}
}
Axioms { key injective }
Goals { done => answered \/ dk(key(A)) \/ dk(key(B)) }
)";

const std::string wrapped = R"(Protocol Wrapped
Transitions {
  N, M: true -wrap-> enc(outer, [Bare] enc(M, N))
  pub(enc(outer, Y)) -strip-> Y
}
Axioms { ~dk(outer)  ~pub(outer)  ~atom(outer)  atom(X) /\ dk(X) => pub(X) }
Labels { Bare: wrap }
Goals { wrap => ~pub(N) }
)";

TEST(Taps, AGoalIsProvedAndItsBrokenTwinIsNot) {
  EXPECT_EQ(firstResult(echo).verdict, Verdict::Proved);
  EXPECT_EQ(firstResult(edited(echo, " \\/ dk(key(B))", "")).verdict, Verdict::Unknown);
  EXPECT_THAT(firstResult(edited(echo, "{A,N}_", "{N}_")).explanation, HasSubstr("answered /\\ dk(key(A)) => ok(N)"));
}

TEST(Taps, ANonceLabelReplacesTheGeneratedOneAndAFalseOneFails) {
  EXPECT_EQ(firstResult(echo + "Labels { N: dk(key(A)) \\/ dk(key(B)) }").verdict, Verdict::Proved);
  EXPECT_EQ(firstResult(echo + "Labels { N: dk(key(B)) }").verdict, Verdict::Unknown);
}

TEST(Taps, BlindStrippingNeedsAnAnnotation) {
  EXPECT_EQ(firstResult(wrapped).verdict, Verdict::Proved);
  EXPECT_THAT(firstResult(edited(edited(wrapped, "[Bare] ", ""), "Bare: wrap", "")).explanation,
              HasSubstr("strip => ok(Y)"));
  EXPECT_EQ(firstResult(edited(wrapped, "Bare: wrap", "Bare: false")).verdict, Verdict::Unknown);
}

TEST(Taps, AnAnnotationInsideAnotherHasItsOwnObligation) {
  const std::string nested = R"(Protocol P
    Transitions { N: true -make-> {}   false -never-> [G] {[H] Y}_c   make /\ X = {N}_c -leak-> X }
    Axioms { dk(c) }  Labels { G: true  H: never }  Goals { make => ~pub(N) })";
  EXPECT_THAT(firstResult(nested).explanation, HasSubstr("fails at the obligation G /\\ dk(c) => H"));
}

TEST(Taps, ImportsCannotBlowATermUp) {
  std::string goal = "pub(X)";
  for (int i = 0; i < 40; ++i) goal = "(I [{X,X}:X]: " + goal + ")";
  EXPECT_THAT(errorsIn("Protocol P Goals { " + goal + " }"), HasSubstr("too large"));
}

TEST(Taps, ATransitionLabelIsAnInductionHypothesis) {
  const std::string loop = "Protocol Loop Transitions { again -again-> {} } Labels { again: false } Goals { ~again }";
  EXPECT_EQ(firstResult(loop).verdict, Verdict::Proved);
  EXPECT_EQ(firstResult(edited(loop, "Labels { again: false }", "")).verdict, Verdict::Unknown);
  EXPECT_EQ(firstResult(edited(loop, "again -again", "true -again")).verdict, Verdict::Unknown);
}

TEST(Taps, ContradictoryAxiomsAndImpossiblePremisesProveNothing) {
  EXPECT_THAT(firstResult(echo + "Axioms { nil != nil }").explanation, HasSubstr("contradictory"));
  EXPECT_EQ(firstResult(edited(wrapped, "wrap => ~pub(N)", "wrap /\\ pub(N) => strip")).verdict, Verdict::Vacuous);
}

TEST(Taps, AFilesWordsDoNotGetTheTheorysAxioms) {
  EXPECT_EQ(firstResult("Protocol P Goals { left(cons(X, Y)) = X }").verdict, Verdict::Unknown);
}

TEST(Taps, MistakesAreNamedWithTheirLine) {
  EXPECT_EQ(errorsIn(edited(echo, "done => answered", "done => answerd")),
            "9: there is no transition 'answerd'; did you mean 'answered'?\n");
  EXPECT_THAT(errorsIn(edited(echo, "asked /\\", "~asked /\\")), HasSubstr("6: this guard is not positive"));
  EXPECT_THAT(errorsIn(edited(echo, "-done->", "-done>")), HasSubstr("6: expected '->', found '>'"));
  EXPECT_THAT(errorsIn(echo + "Labels { N: ~pub(A) }"), HasSubstr("10: a label must be positive"));
  EXPECT_THAT(errorsIn(edited(wrapped, "Bare: wrap", "")), HasSubstr("3: the annotation Bare has no label"));
  EXPECT_THAT(errorsIn("Protocol P Goals { " + std::string(10000, '(')), HasSubstr("nested too deeply"));
  EXPECT_THAT(errorsIn("Protocol P /* open"), HasSubstr("never closed"));
}

}  // namespace
}  // namespace pedigree::narrations
