#include "core/term/term.h"

#include <gtest/gtest.h>

#include <atomic>
#include <thread>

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

Term doubled(const Term& seed, int levels) {
  Term term = seed;
  for (int i = 0; i < levels; ++i) term = Term::application("h", Term::pair(term, term));
  return term;
}

TEST(Term, ThatIsWrittenAlikeIsOneNodeAndEveryWalkVisitsItOnce) {
  const Term huge = doubled(Term::sharedKey(name("A"), name("B")), 90);
  EXPECT_EQ(huge.spelling(), doubled(Term::sharedKey(name("A"), name("B")), 90).spelling());
  EXPECT_TRUE(huge == doubled(Term::sharedKey(name("B"), name("A")), 90));
  EXPECT_TRUE(huge < doubled(Term::sharedKey(name("C"), name("A")), 90));
  EXPECT_EQ(subterms(huge).size(), 183);
  EXPECT_EQ(namesIn(substitute(huge, {{"A", name("C")}})), (std::set<std::string>{"B", "C"}));
  EXPECT_FALSE(contains(huge, name("C")));
  EXPECT_EQ(toString(huge), "h(…, …)");
  EXPECT_TRUE(isLarge(huge));
  EXPECT_FALSE(isOversizedEvenIfShared(huge));
  EXPECT_TRUE(isOversizedEvenIfShared(doubled(huge, 20)));
}

TEST(Term, StaysOneNodeWhileThreadsMakeAndDropIt) {
  std::atomic<int> mismatches = 0;
  {
    std::vector<std::jthread> threads;
    threads.reserve(4);
    for (int i = 0; i < 4; ++i) {
      threads.emplace_back([&] {
        for (int round = 0; round < 2000; ++round) {
          const Term key = Term::sharedKey(name("Y"), name("X"));
          if (doubled(key, 3) != doubled(Term::sharedKey(name("X"), name("Y")), 3)) ++mismatches;
        }
      });
    }
  }
  EXPECT_EQ(mismatches, 0);
}

TEST(Term, ASymmetricEncryptionStaysOneUnderAPublicKey) {
  const Term sealed = Term::symmetricEncryption(name("m"), name("K"));
  const Substitution values{{"K", Term::publicKey(name("A"))}};
  EXPECT_EQ(sealed, Term::encryption(name("m"), name("K")));
  EXPECT_NE(substitute(sealed, values), Term::encryption(name("m"), values.at("K")));
  EXPECT_EQ(toString(substitute(sealed, values)), "{m}symmetric(pk(A))");
}

}  // namespace
}  // namespace pedigree
