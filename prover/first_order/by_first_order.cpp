#include "prover/first_order/by_first_order.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "core/text/wording.h"
#include "prover/first_order/by_parent_lemma.h"
#include "prover/smt/proof.h"

namespace pedigree {
namespace {

bool isUsersOwn(const Fact& fact) {
  return fact.kind == Fact::Kind::Axiom || fact.kind == Fact::Kind::Assumption;
}

class FirstOrder {
 public:
  FirstOrder(const Attempt& attempt, const Obligation& obligation)
      : attempt_(attempt), obligation_(obligation), reasoner_(obligation, attempt.solver, attempt.limits) {}

  Result prove() {
    Result result = attempt();
    result.method = Method::FirstOrder;
    result.refutations = refutations_;
    result.work = reasoner_.work() + searchWork_;
    return result;
  }

 private:
  // How much a fact takes on trust. A proof is first sought with the least.
  enum class Trust : std::uint8_t { None, Keys, User, Unusable };

  Result attempt() {
    std::size_t offered = SIZE_MAX;
    for (Trust trust = Trust::None; trust != Trust::Unusable && !attempt_.limits.areReached();) {
      const std::vector<Fact> facts =
          enabledFacts(obligation_, [&](const Fact& fact) { return trustIn(fact) <= trust; });
      const bool isNew = std::exchange(offered, facts.size()) != facts.size();
      if (isNew && trust == Trust::User) {
        if (std::string clash = contradictionIn(reasoner_); !clash.empty()) return {.explanation = std::move(clash)};
      }
      const std::optional<Proof> proof = isNew ? reasoner_.prove(obligation_.claim, facts) : std::nullopt;
      if (proof && keysStand(*proof)) return resultOf(*proof);
      if (!proof) trust = static_cast<Trust>(static_cast<int>(trust) + 1);
    }
    return {};
  }

  [[nodiscard]] std::size_t goalNamed(const std::string& name) const {
    const std::vector<Goal>& goals = attempt_.protocol.goals;
    return static_cast<std::size_t>(std::ranges::find(goals, name, &Goal::name) - goals.begin());
  }

  // Whether a nonce stays secret is often the very flaw, so it is assumed only where another method will examine it.
  [[nodiscard]] bool begsTheQuestion(const Fact& secrecy) const {
    const Variable nonce{secrecy.formula.terms.front().label(), Sort::Nonce};
    return attempt_.options.method && std::ranges::count(obligation_.constants, nonce) > 0;
  }

  Trust trustIn(const Fact& fact) {
    if (isUsersOwn(fact)) return Trust::User;
    if (fact.kind == Fact::Kind::Secrecy)
      return keys_[fact.name] == Verdict::Attack || begsTheQuestion(fact) ? Trust::Unusable : Trust::Keys;
    if (fact.kind != Fact::Kind::Lemma) return Trust::None;
    const Result lemma = attempt_.resultOf(attempt_.protocol, goalNamed(fact.name));
    if (lemma.verdict == Verdict::Proved) return Trust::None;
    return lemma.verdict == Verdict::Conditional ? Trust::User : Trust::Unusable;
  }

  // Gives the search each key that the proof takes to be secret. False if it finds a run in which one leaks.
  bool keysStand(const Proof& proof) {
    bool stand = true;
    for (const Fact& fact : proof.facts) {
      if (fact.kind != Fact::Kind::Secrecy || attempt_.options.method || !searched_.insert(fact.name).second) continue;
      const Term& key = fact.formula.terms.front();
      const Goal secrecy{.role = attempt_.goal.role, .steps = attempt_.goal.steps, .property = Secrecy{key}};
      const Result found = attempt_.subgoal(attempt_, secrecy, {});
      searchWork_ += found.work;
      keys_[fact.name] = found.verdict;
      if (found.attack) refutations_.push_back({toString(fact.formula), key, *found.attack});
      stand = stand && !found.attack;
    }
    return stand;
  }

  Result resultOf(const Proof& proof) {
    Result result{.verdict = Verdict::Proved, .facts = namesUsedBy(proof), .proof = reasoner_.explain(proof)};
    std::vector<std::string> closed;
    for (const Fact& fact : proof.facts) {
      if (fact.kind == Fact::Kind::Lemma) {
        const std::size_t lemma = goalNamed(fact.name);
        restOn(result, attempt_.protocol, attempt_.protocol.goals[lemma], attempt_.resultOf(attempt_.protocol, lemma));
      } else if (fact.kind == Fact::Kind::Secrecy && keys_[fact.name] == Verdict::Proved) {
        closed.push_back(toString(fact.formula));
      } else if (fact.kind == Fact::Kind::Secrecy) {
        assume(result, {Assumption::Kind::Secrecy, fact.name, fact.formula.terms.front()});
      } else if (isUsersOwn(fact)) {
        assume(result, {Assumption::Kind::Stated, fact.name});
      }
    }
    result.explanation =
        result.assumptions.empty()
            ? "Z3 has proved the obligation."
            : "Z3 has proved the obligation from " + listInWords(result.assumptions) + ", which nothing has proved.";
    if (!closed.empty()) result.explanation += " The other methods have proved " + listInWords(closed) + ".";
    return result;
  }

  const Attempt& attempt_;
  const Obligation& obligation_;
  Reasoner reasoner_;
  std::map<std::string, std::optional<Verdict>> keys_;
  std::set<std::string> searched_;
  std::vector<Refutation> refutations_;
  std::uint64_t searchWork_ = 0;
};

std::string whyUnproved(const Attempt& attempt, const Obligation& obligation) {
  Reasoner reasoner(obligation, attempt.solver, attempt.limits);
  const std::string gap =
      reasoner.firstGap(enabledFacts(obligation, [](const Fact& fact) { return fact.kind != Fact::Kind::Lemma; }));
  if (gap.empty() || attempt.limits.wereReached()) return "The first-order prover found no proof.";
  return "The first-order prover cannot show that " + gap + ".";
}

Result proveObligation(const Attempt& attempt, const Obligation& obligation) {
  // Rules often lose a goal, and the search sees that long before a parent's lemma has failed.
  const bool triesLemma = attempt.options.inherit && !attempt.protocol.lineage.parents.empty() &&
                          !attempt.subgoal(attempt, attempt.goal, quickSearch).attack;
  Result withLemma = triesLemma ? byParentLemma(attempt, obligation) : Result{};
  if (holds(withLemma)) return withLemma;
  Result direct = FirstOrder(attempt, obligation).prove();
  direct.work += withLemma.work;
  return direct;
}

// What it had done when its time ran out depends on the machine, so only a finished proof is kept.
Answer answer(const Attempt& attempt) {
  try {
    const auto obligation = std::make_shared<const Obligation>(
        generateObligation(attempt.protocol, attempt.goal, attempt.limits.checkpoint()).value());
    Result result = proveObligation(attempt, *obligation);
    const bool isWhole = !attempt.limits.wereReached();
    if (holds(result) || (isWhole && !result.explanation.empty())) return {std::move(result)};
    if (isWhole) return {std::move(result), [attempt, obligation] { return whyUnproved(attempt, *obligation); }};
  } catch (const Interrupted&) {  // NOLINT(bugprone-empty-catch): the limits say why.
  }
  return {Result{.method = Method::FirstOrder}, [] { return "The first-order prover did not finish."; }};
}

std::string whyNot(Feature feature) {
  if (feature == Feature::UntypedMatching) return "The first-order theory needs typed matching.";
  if (isKindOfGoal(feature)) return "The first-order prover takes only authenticity goals and formulas.";
  return "The first-order theory has no " + toString(feature) + ".";
}

}  // namespace

constexpr ProofMethod firstOrderMethod{Method::FirstOrder, coveredByTheory, answer, whyNot};

}  // namespace pedigree
