// Static equivalence, against an observer that tries every recipe of two steps.
#include "prover/replay/frame.h"

#include <gmock/gmock.h>

#include <random>

#include "prover/replay/ground.h"

namespace pedigree::replay {
namespace {

bool isGiven(const Term& term) {
  return term == Term::name("a") || term == Term::name("g");
}

Term randomTerm(std::mt19937& random, int depth) {
  const auto atom = [&] { return Term::name(std::string(1, "anm"[random() % 3])); };
  const auto part = [&] { return randomTerm(random, depth - 1); };
  Term first = depth == 0 ? atom() : part();
  switch (depth == 0 ? 0 : random() % 5) {
    case 1:
      return Term::pair(first, part());
    case 2:
      return Term::encryption(first, atom());
    case 3:
      return Term::application("h", first);
    case 4:
      return Term::power(Term::name("g"), atom());
    default:
      return first;
  }
}

// What one recipe gives in the two frames.
using Values = std::pair<Term, Term>;

// Nothing if a recipe works in just one frame.
std::optional<std::set<Values>> oneStepMore(const std::set<Values>& known) {
  std::set<Values> more = known;
  for (const auto& [left, right] : known) {
    if (left.is(Term::Kind::Pair) != right.is(Term::Kind::Pair)) return std::nullopt;
    if (left.is(Term::Kind::Pair)) more.insert({{left.left(), right.left()}, {left.right(), right.right()}});
    more.emplace(Term::application("h", left), Term::application("h", right));
    for (const auto& [leftKey, rightKey] : known) {
      const bool opens = left.is(Term::Kind::Encryption) && left.right() == leftKey;
      if (opens != (right.is(Term::Kind::Encryption) && right.right() == rightKey)) return std::nullopt;
      if (opens) more.emplace(left.left(), right.left());
      if (!leftKey.is(Term::Kind::Name)) continue;
      more.emplace(Term::encryption(left, leftKey), Term::encryption(right, rightKey));
      more.emplace(normalised(Term::power(left, leftKey)), normalised(Term::power(right, rightKey)));
    }
  }
  return more;
}

bool differByTrial(const Substitution& one, const Substitution& other) {
  std::optional known = std::set<Values>{{Term::name("a"), Term::name("a")}, {Term::name("g"), Term::name("g")}};
  for (const auto& [name, message] : one) known->emplace(message, other.at(name));
  for (int step = 0; step < 2 && known; ++step) known = oneStepMore(*known);
  if (!known) return true;
  std::set<Term> lefts;
  std::set<Term> rights;
  for (const auto& [left, right] : *known) {
    lefts.insert(left);
    rights.insert(right);
  }
  return lefts.size() != known->size() || rights.size() != known->size();
}

TEST(Frames, DifferWheneverSomeShortRecipeShowsIt) {
  std::mt19937 random(9);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  const Signature signature;
  int equivalent = 0;
  for (int round = 0; round < 400; ++round) {
    const Substitution one{{"w1", randomTerm(random, 2)}, {"w2", randomTerm(random, 2)}};
    const Substitution other{{"w1", one.at("w1")}, {"w2", randomTerm(random, 2)}};
    if (differenceOf({one, signature, isGiven}, {other, signature, isGiven})) continue;
    ++equivalent;
    EXPECT_FALSE(differByTrial(one, other))
        << toString(one.at("w1")) << "; " << toString(one.at("w2")) << " or " << toString(other.at("w2"));
  }
  EXPECT_GT(equivalent, 20);
}

TEST(Frames, AreAlikeWhenSecretsSwapNames) {
  std::mt19937 random(10);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  const Signature signature;
  const Substitution swap{{"n", Term::name("m")}, {"m", Term::name("n")}};
  for (int round = 0; round < 400; ++round) {
    const Substitution one{{"w1", randomTerm(random, 3)}, {"w2", randomTerm(random, 3)}};
    const Substitution other{{"w1", substitute(one.at("w1"), swap)}, {"w2", substitute(one.at("w2"), swap)}};
    EXPECT_FALSE(differenceOf({one, signature, isGiven}, {other, signature, isGiven})) << toString(one.at("w1"));
  }
}

TEST(Frames, CompareTwoPowersThatMeetInAThird) {
  const auto power = [](const char* first, const char* second) {
    return normalised(Term::power(Term::power(Term::name("g"), Term::name(first)), Term::name(second)));
  };
  const Signature signature;
  const Substitution one{{"w1", power("n", "a")}, {"w2", power("n", "e")}, {"w3", Term::name("e")}};
  Substitution other = one;
  other["w2"] = power("m", "e");
  EXPECT_EQ(differenceOf({one, signature, isGiven}, {other, signature, isGiven}).value_or(Difference{}).test,
            "w1^w3 = w2^a");
}

}  // namespace
}  // namespace pedigree::replay
