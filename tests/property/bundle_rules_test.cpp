// The rules of resources/theories/bundles.pdg on random bundles, which no protocol constrains.
#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "core/protocol/bundle/evaluation.h"
#include "core/protocol/role.h"
#include "core/theory/theory.h"

namespace pedigree::property {
namespace {

constexpr unsigned bundles = 600;

// Honest agents send whatever they can build, and receive whatever the attacker can.
class RandomBundle {
 public:
  explicit RandomBundle(unsigned seed) : random_(seed) {
    for (std::size_t count = 3 + below(5); count > 0; --count) addStage();
  }

  [[nodiscard]] bool refutes(const Formula& formula) const {
    return evaluate(formula, {}, atoms_, stages_).value == Evaluation::Value::False;
  }

  [[nodiscard]] std::string text() const {
    std::string lines;
    for (const Stage& stage : stages_) {
      lines += toString(stage.agent) + (stage.kind == Stage::Kind::Send ? " sends " : " receives ") +
               toListString(stage.message) + "\n";
    }
    return lines;
  }

 private:
  std::size_t below(std::size_t count) { return random_() % count; }
  Term anyOf(const std::vector<Term>& terms) { return terms[terms.size() - 1 - below(1 + below(terms.size()))]; }
  Term anyAgent() { return Term::name(atoms_[below(8) == 0 ? 2 : below(2)].name); }

  // Mostly a send is followed by its receipt, and that by an answer.
  void addStage() {
    const Stage* last = stages_.empty() ? nullptr : &stages_.back();
    const bool isReceipt = last != nullptr && (last->kind == Stage::Kind::Send) == (below(6) != 0);
    const bool isAlice = last == nullptr || ((last->agent.label() == "Alice") != isReceipt) == (below(6) != 0);
    Stage stage{isReceipt ? Stage::Kind::Receive : Stage::Kind::Send, Term::name(isAlice ? "Alice" : "Bob")};
    const std::optional<Term> builder = isReceipt ? std::nullopt : std::optional(stage.agent);
    std::vector<Term> held{anyAgent()};
    const Bundle past({}, atoms_, stages_);
    for (std::size_t number = 1; number <= past.lastStage(); ++number)
      std::ranges::copy(past.gains(builder, number), std::back_inserter(held));
    if (!isReceipt && (held.size() == 1 || below(3) == 0)) {
      atoms_.push_back({"n" + std::to_string(stages_.size()), Atom::Origin::Run, {nonceType}});
      stage.made.push_back(held.emplace_back(Term::name(atoms_.back().name)));
    }
    const Term core = stage.made.empty() ? anyOf(held) : held.back();
    const bool isPassedOn = isReceipt && last->kind == Stage::Kind::Send && below(4) != 0;
    stage.message = isPassedOn ? last->message : wrapped(core, builder.value_or(Term::name("Eve")), held);
    stages_.push_back(stage);
  }

  Term wrapped(Term term, const Term& builder, const std::vector<Term>& held) {
    for (std::size_t layers = below(3); layers > 0; --layers) {
      const Term shared = Term::sharedKey(builder, anyAgent());
      const Term forOther = Term::publicKey(anyAgent());
      const std::vector<Term> ways{Term::encryption(term, forOther),
                                   Term::encryption(term, forOther),
                                   Term::encryption(term, shared),
                                   Term::encryption(term, shared),
                                   Term::encryption(term, Term::privateKey(builder)),
                                   Term::encryption(term, anyOf(held)),
                                   Term::application("h", term),
                                   Term::pair(anyOf(held), term),
                                   Term::pair(below(2) == 0 ? shared : Term::privateKey(builder), term)};
      term = ways[below(ways.size())];
    }
    return term;
  }

  std::mt19937 random_;
  std::vector<Atom> atoms_{{"Alice", Atom::Origin::HonestAgent, {agentType}},
                           {"Bob", Atom::Origin::HonestAgent, {agentType}},
                           {"Eve", Atom::Origin::DishonestAgent, {agentType}}};
  std::vector<Stage> stages_;
};

class Rule : public testing::TestWithParam<std::size_t> {
 protected:
  const Formula& rule_ = bundleTheory().axioms[GetParam()].formula;
};

// The rule with a false conclusion is refuted where its premises are met, which shows that the test can fail.
TEST_P(Rule, IsNeverFalseInARandomBundle) {
  const Formula unmet = forall(rule_.variables, negation(rule_.parts[0].parts[0]));
  unsigned met = 0;
  for (unsigned seed = 0; seed < bundles; ++seed) {
    const RandomBundle bundle(seed);
    EXPECT_FALSE(bundle.refutes(rule_)) << bundle.text();
    if (met < 3 && bundle.refutes(unmet)) ++met;
  }
  EXPECT_EQ(met, 3U);
}

TEST_P(Rule, IsFalseInSomeBundleWithoutItsLastPremise) {
  std::vector<Formula> premises = conjuncts(rule_.parts[0].parts[0]);
  premises.pop_back();
  const Formula weakened = forall(rule_.variables, implication(conjunction(premises), rule_.parts[0].parts[1]));
  unsigned seed = 0;
  while (seed < bundles && !RandomBundle(seed).refutes(weakened)) ++seed;
  EXPECT_LT(seed, bundles);
}

INSTANTIATE_TEST_SUITE_P(Bundles, Rule, testing::Range<std::size_t>(0, bundleTheory().axioms.size()),
                         [](const auto& rule) { return bundleTheory().axioms[rule.param].name; });

}  // namespace
}  // namespace pedigree::property
