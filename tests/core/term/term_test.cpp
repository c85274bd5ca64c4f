#include "core/term/term.h"

#include <gtest/gtest.h>

namespace pedigree {
namespace {

Term name(const char* label) {
  return Term::name(label);
}

TEST(Term, ASharedKeyIsTheSameInBothOrdersAndADirectedKeyIsNot) {
  EXPECT_EQ(Term::sharedKey(name("A"), name("B")), Term::sharedKey(name("B"), name("A")));
  EXPECT_NE(Term::directedKey(name("A"), name("B")), Term::directedKey(name("B"), name("A")));
  EXPECT_EQ(toString(Term::sharedKey(name("B"), name("A"))), "k(B, A)");
}

TEST(Term, TuplesNestToTheRight) {
  const Term triple = tuple({name("a"), name("b"), name("c")});
  EXPECT_EQ(triple, Term::pair(name("a"), Term::pair(name("b"), name("c"))));
  EXPECT_EQ(toString(Term::pair(triple, name("d"))), "<<a, b, c>, d>");
  EXPECT_EQ(items(triple, 2).back(), Term::pair(name("b"), name("c")));
}

TEST(Term, SubstitutionReplacesAllNamesAtOnce) {
  const Term swapped = substitute(Term::pair(name("A"), name("B")), {{"A", name("B")}, {"B", name("A")}});
  EXPECT_EQ(toListString(swapped), "B, A");
}

TEST(Term, ATermThatDoublesAtEachLevelIsSeenToBeOversized) {
  Term term = name("x");
  for (int i = 0; i < 100; ++i) term = Term::pair(term, term);
  EXPECT_TRUE(isOversized(term));
}

}  // namespace
}  // namespace pedigree
