#include "prover/first_order/by_parent_lemma.h"

#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "core/derivation/interpretation.h"
#include "core/text/wording.h"
#include "prover/first_order/parent_lemma.h"
#include "prover/smt/proof.h"

namespace pedigree {
namespace {

struct Ancestor {
  const Protocol* protocol = nullptr;
  const Goal* goal = nullptr;
  Substitution names;  // into the words of the protocol that is being proved
};

std::vector<Fact> certainFacts(const Obligation& obligation) {
  std::vector<Fact> facts = obligation.facts;
  std::erase_if(facts, [](const Fact& fact) {
    return !fact.isEnabled || (fact.kind != Fact::Kind::Knowledge && fact.kind != Fact::Kind::Honesty);
  });
  return facts;
}

class LemmaProof {
 public:
  LemmaProof(const Attempt& attempt, const Obligation& obligation, const Ancestor& ancestor, const ParentLemma& lemma)
      : attempt_(attempt),
        obligation_(obligation),
        lemma_(lemma),
        name_(ancestor.protocol->name + "." + ancestor.goal->name) {}

  Result prove() {
    const std::vector<Fact> facts = certainFacts(obligation_);
    const std::optional<Proof> conduct = ask(obligation_, lemma_.conduct, facts);
    const std::optional<Proof> general = conduct ? ask(obligation_, lemma_.statement, {}) : std::nullopt;
    const std::optional<Proof> claim = general ? conclude(facts) : std::nullopt;
    if (!conduct || !general || !claim || std::ranges::count(claim->facts, name_, &Fact::name) == 0)
      return {.work = work_};
    Result result{.verdict = Verdict::Proved,
                  .method = Method::FirstOrder,
                  .explanation = fmt::format("Z3 has proved the obligation with {} as a lemma.", name_),
                  .lemmas = {name_},
                  .proof = steps(*general, *conduct, *claim),
                  .work = work_};
    for (const ProofStep& step : result.proof) {
      for (const std::string& fact : step.facts) {
        if (fact != "step 2" && std::ranges::count(result.facts, fact) == 0) result.facts.push_back(fact);
      }
    }
    return result;
  }

 private:
  std::optional<Proof> ask(const Obligation& words, const Formula& claim, const std::vector<Fact>& facts) {
    Reasoner reasoner(words, attempt_.solver, attempt_.limits);
    std::optional<Proof> proof = reasoner.prove(claim, facts);
    work_ += reasoner.work();
    return proof;
  }

  // The witnesses are free in no fact and not in the claim, so what follows with them follows from their existence.
  std::optional<Proof> conclude(std::vector<Fact> facts) {
    std::erase_if(facts, [](const Fact& fact) { return fact.trigger.has_value(); });
    facts.push_back({Fact::Kind::Lemma, name_, lemma_.instance});
    facts.push_back({Fact::Kind::Lemma, "step 2", lemma_.witnessedConduct});
    Obligation witnessed{.constants = obligation_.constants, .declarations = obligation_.declarations};
    witnessed.constants.insert(witnessed.constants.end(), lemma_.witnesses.begin(), lemma_.witnesses.end());
    return ask(witnessed, obligation_.claim, facts);
  }

  [[nodiscard]] std::vector<ProofStep> steps(const Proof& general, const Proof& conduct, const Proof& claim) const {
    std::string first = name_ + " holds with all its premises explicit";
    if (!lemma_.generalisations.empty()) first += ", generalised so that " + listInWords(lemma_.generalisations);
    return {stepClaiming(first + ".", lemma_.statement, namesUsedBy(general)),
            stepClaiming("Its premise about the partner holds here: an honest first sender of the response has taken "
                         "the drawn steps.",
                         lemma_.conduct, namesUsedBy(conduct), lemma_.partnerMarks),
            stepClaiming("Its other premises hold too, so those steps took place, in the drawn order.",
                         obligation_.claim, namesUsedBy(claim), marksOfClaim(obligation_))};
  }

  const Attempt& attempt_;
  const Obligation& obligation_;
  const ParentLemma& lemma_;
  std::string name_;
  std::uint64_t work_ = 0;
};

void addParents(const Attempt& attempt, const Ancestor& child, std::deque<Ancestor>& ancestors) {
  for (const Interpretation& interpretation : child.protocol->lineage.parents) {
    const Protocol* parent = attempt.protocolNamed(interpretation.protocol);
    const auto goal =
        parent != nullptr && parent->isNarration ? counterpartIn(*parent, interpretation, *child.goal) : std::nullopt;
    if (!goal) continue;
    Substitution names = interpretation.names;
    for (auto& [name, value] : names) value = substitute(value, child.names);
    ancestors.push_back({parent, &parent->goals[*goal], names});
  }
}

}  // namespace

Result byParentLemma(const Attempt& attempt, const Obligation& obligation) {
  if (!attempt.protocol.isNarration || !std::holds_alternative<Authenticity>(attempt.goal.property)) return {};
  std::deque<Ancestor> ancestors;
  std::set<const Goal*> seen;
  std::uint64_t work = 0;
  for (addParents(attempt, {&attempt.protocol, &attempt.goal, {}}, ancestors); !ancestors.empty();
       ancestors.pop_front()) {
    const Ancestor& ancestor = ancestors.front();
    if (!seen.insert(ancestor.goal).second) continue;
    const auto index = static_cast<std::size_t>(ancestor.goal - ancestor.protocol->goals.data());
    if (attempt.resultOf(*ancestor.protocol, index).verdict != Verdict::Proved) {
      addParents(attempt, ancestor, ancestors);
      continue;
    }
    if (attempt.limits.areReached()) break;
    const auto lemma = lemmaFrom(*ancestor.protocol, *ancestor.goal, ancestor.names, attempt.protocol, attempt.goal);
    Result result = lemma ? LemmaProof(attempt, obligation, ancestor, *lemma).prove() : Result{};
    result.work = work += result.work;
    if (holds(result)) return result;
  }
  return {.work = work};
}

}  // namespace pedigree
