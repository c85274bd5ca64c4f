// The table of primitives, equations, and deduction by them.
#include <gmock/gmock.h>

#include "core/algebra/deduction.h"
#include "core/algebra/match.h"
#include "core/algebra/power.h"
#include "tests/support/narrations.h"
#include "tests/support/written_trace.h"

namespace pedigree::narrations {
namespace {

using testing::HasSubstr;
using written::term;

class Listener final : public Deduction {
 public:
  Listener(const std::string& messages, const std::string& statements)
      : Deduction(algebraOf(valid(protocolOf(statements)).protocols[0].signature)) {
    learn(term(messages), 0);
  }

 private:
  [[nodiscard]] bool isGiven(const Term& given, std::size_t /*time*/) const override {
    return given.is(Term::Kind::Text) || given == term("A") || given == term("g");
  }
};

bool derives(const std::string& messages, const std::string& wanted, const std::string& statements = "") {
  return Listener(messages, statements).canBuild(term(wanted));
}

TEST(Deduction, OpensEachCipherWithItsOwnKey) {
  EXPECT_TRUE(derives("{s}h(K), {K}sk(A)", "s"));
  EXPECT_FALSE(derives("{s}pk(A), pk(A)", "s"));
  EXPECT_TRUE(derives("{s}pk(A), sk(A)", "s"));
  EXPECT_FALSE(derives("h(s), A", "s"));
  EXPECT_FALSE(derives("A", "k(A, A)"));
  Listener listener("A", "");
  listener.learn(Term::symmetricEncryption(term("s"), term("pk(A)")), 1);
  EXPECT_FALSE(listener.canBuild(term("s"), 0));
  EXPECT_TRUE(listener.canBuild(term("s"), 1));
  EXPECT_FALSE(listener.holds(term("{s}pk(A)")));
}

TEST(Deduction, RaisesAnyLowerPowerInAnyOrder) {
  EXPECT_TRUE(derives("(g^y)^z, x", "((g^x)^y)^z"));
  EXPECT_TRUE(derives("g^y, z, x", "((g^x)^y)^z"));
  EXPECT_FALSE(derives("g^y, g^z, x", "((g^x)^y)^z"));
  EXPECT_FALSE(derives("(g^x)^y, y", "g^x"));
  EXPECT_TRUE(derives("{s}h((g^x)^y), h((g^y)^x)", "s"));
  EXPECT_EQ(normalForm(term("h(((b^z)^x)^y)")), normalForm(term("h(((b^y)^z)^x)")));
}

TEST(Deduction, AppliesAnEquationOnlyWithAllItsArguments) {
  const std::string aead = "function f(term, term, term): term; equation open(K, d, f(K, d, m)) = m";
  EXPECT_TRUE(derives("f(K, <A, d>, s, t), K, d", "s, t", aead));
  EXPECT_FALSE(derives("f(K, <A, d>, s), K", "s", aead));
  EXPECT_FALSE(derives("f(K, A, s), K, A", "s", "function f(term, term, term): term"));
  const std::string shares =
      "function l(term, term): term; function r(term, term): term; equation j(l(m, x), r(m, x)) = m";
  EXPECT_TRUE(derives("l(s, a), r(s, a)", "s", shares));
  EXPECT_FALSE(derives("l(s, a), r(s, b), a", "s", shares));
}

TEST(Deduction, BuildsTheOuterFunctionsOfAnEquationItself) {
  const std::string nested =
      "function f(term, term): term; function i(term, term): term; equation d(f(K, i(K, m))) = m";
  EXPECT_TRUE(derives("f(K, i(K, s))", "s", nested));
  EXPECT_TRUE(derives("i(K, s), K", "s", nested));
  EXPECT_FALSE(derives("i(K, s), f(L, i(K, s))", "s", nested));
}

TEST(Match, TriesTheOwnersOfASharedKeyInBothOrders) {
  EXPECT_EQ(match(term("k(x, y)"), term("k(A, B)")).size(), 2);
  EXPECT_EQ(match(term("k(x, y), y"), term("k(A, B), A")).at(0).at("x"), term("B"));
  EXPECT_EQ(match(term("k(x -> y), y"), term("k(A -> B), A")).size(), 0);
}

TEST(Equation, OutsideTheSupportedClassIsRefusedWithTheReason) {
  const std::map<std::string, std::string> reasons{
      {"d(f(x, y)) = f(y, x)", "a part of an argument, or a constant"},
      {"d(f(x, y)) = z", "a part of an argument, or a constant"},
      {"f(x, y) = x", "'f' makes messages"},
      {"d(h(x)) = x", "has to apply a declared function"},
      {"d(z, f(x, y)) = x", "hold the result and all the variables"},
      {"d(f({x}y, y)) = x", "{x}y has a meaning of its own"},
      {"d(f(x^y, y)) = x", "x^y has a meaning of its own"},
      {"d(f(h(x), y)) = x", "nothing comes out of h(x)"},
      {"d(f(pk(x), y)) = x", "nothing comes out of pk(x)"},
      {"d(h(y, z), f(f(x, y), z)) = x", "would have to guess a part of h(y, z)"},
      {"d(f(x)) = x", "f takes 2 arguments, not 1"},
      {"d(ff(x)) = x", "there is no function 'ff'"}};
  for (const auto& [equation, reason] : reasons) {
    EXPECT_THAT(complaints(protocolOf("function f(term, term): term; equation " + equation)),
                testing::AllOf(testing::StartsWith("3: "), HasSubstr(reason)));
  }
}

TEST(Equation, HasANameOfItsOwn) {
  const std::string first = "function f(term, term): term; equation d(f(x, y)) = x; equation ";
  EXPECT_THAT(complaints(protocolOf(first + "d(f(x, y)) = y")),
              testing::AllOf(testing::StartsWith("4: "), HasSubstr("'d' already has an equation")));
  EXPECT_THAT(complaints(protocolOf(first + "d(f(x, x)) = x")), HasSubstr("already has an equation"));
  EXPECT_THAT(complaints(protocolOf(first + "d(f(a, b)) = a")), testing::Not(HasSubstr("already")));
  EXPECT_THAT(complaints(protocolOf(first + "e(f(x, y)) = y")), testing::Not(HasSubstr("already")));
}

TEST(Equation, IsWrittenBackAndGuardsItsFunctionsInMessages) {
  const std::string text =
      protocolOf("function f(term, term): term; equation d(K, f(K, m)) = m; A: new n; A -> B: f(n, n)");
  EXPECT_EQ(toString(valid(text).protocols[0].statements[1]), "equation d(K, f(K, m)) = m");
  EXPECT_THAT(complaints(edited(text, "f(n, n)", "f(n)")), HasSubstr("5: f takes 2 arguments, not 1"));
  EXPECT_THAT(complaints(edited(text, "f(n, n)", "d(n, n)")), HasSubstr("5: a role applies 'd' by itself"));
}

}  // namespace
}  // namespace pedigree::narrations
