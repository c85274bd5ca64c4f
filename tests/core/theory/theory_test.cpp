#include "core/theory/theory.h"

#include <gmock/gmock.h>

#include "core/theory/problem.h"
#include "core/theory/sorts.h"

namespace pedigree {
namespace {

TEST(Theory, EveryAxiomIsWellSortedAndHasAPatternAndAMeaning) {
  ASSERT_FALSE(theory().axioms.empty());
  for (const Theory::Axiom& axiom : theory().axioms) {
    Diagnostics diagnostics;
    checkSorts(axiom.formula, declarationsOf({}, {}), {}, {}, diagnostics);
    EXPECT_TRUE(diagnostics.empty()) << axiom.name;
    EXPECT_FALSE(axiom.formula.patterns.empty()) << axiom.name;
    EXPECT_FALSE(axiom.meaning.empty()) << axiom.name;
  }
}

TEST(PlainForm, DifferentWordsStayDifferentAndHoldOnlyPlainCharacters) {
  Vocabulary vocabulary;
  const std::vector<std::string> texts{"a b", "a_20b", "a__20b", ") (assert false", "\u00e9"};
  for (const std::string& text : texts) plainForm(equal(Term::text(text), Term::name(text)), {}, {}, vocabulary);
  EXPECT_EQ(vocabulary.symbols.size(), 2 * texts.size());
  for (const auto& [word, declaration] : vocabulary.symbols)
    EXPECT_THAT(word, testing::MatchesRegex("[a-z][A-Za-z0-9_]*"));
}

}  // namespace
}  // namespace pedigree
