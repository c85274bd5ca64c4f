#include "prover/search/by_search.h"

#include <algorithm>

#include "core/narration/view.h"
#include "core/protocol/usage.h"
#include "prover/search/finding.h"
#include "prover/search/own_causes.h"
#include "prover/search/search.h"

namespace pedigree {
namespace {

using search::Finding;
using search::Quarry;

class Searcher {
 public:
  Searcher(const Attempt& attempt, const std::vector<search::Secret>& secrets)
      : attempt_(attempt),
        goal_(attempt.goal),
        role_(attempt.protocol.roles[goal_.role]),
        options_{attempt.options.maxRuns, attempt.options.untyped, secrets} {}

  Result search() {
    Finding finding = find(goal_, Quarry::Attack);
    const auto* agreement = std::get_if<Agreement>(&goal_.property);
    if (agreement != nullptr && agreement->injective && !isUniqueToRun(role_, agreement->ours)) {
      finding = finding.trace ? withFewestRuns(finding) : withInjectivity(finding, *agreement);
    }
    if (!finding.trace && std::holds_alternative<Correspondence>(goal_.property)) {
      finding = search::withOwnCauses(attempt_.protocol, goal_, finding, options_, attempt_.limits);
      patterns_ = finding.patterns;
    }
    finding.patterns = patterns_;
    return search::resultOf(attempt_.protocol, finding);
  }

 private:
  Finding find(const Goal& goal, Quarry quarry) {
    Finding finding = search::find(attempt_.protocol, goal, quarry, options_, attempt_.limits);
    patterns_ += finding.patterns;
    return finding;
  }

  // If the partner also agrees on a value that only this run has, no other run can share that partner.
  bool agreesOnOwnValue(const Agreement& agreement) {
    const Role& partner = attempt_.protocol.roles[agreement.partner];
    return std::ranges::any_of(partner.symbols, [&](const Symbol& symbol) {
      const Term theirs = Term::name(symbol.name);
      const Term ours = asSeenBy(role_, symbol.standsFor.value_or(theirs));
      const auto isHeld = [&](const std::string& name) {
        return findSymbol(role_, name) != nullptr || findConstant(attempt_.protocol.signature, name) != nullptr;
      };
      if (!holdsBy(partner, agreement.partnerSteps, theirs) || !isUniqueToRun(role_, ours) ||
          !std::ranges::all_of(namesIn(ours), isHeld)) {
        return false;
      }
      Goal stronger = goal_;
      stronger.property = Agreement{agreement.partner, agreement.partnerSteps, Term::pair(ours, agreement.ours),
                                    Term::pair(theirs, agreement.theirs)};
      return find(stronger, Quarry::Attack).isExhaustive;
    });
  }

  // A replay needs two claimants and their partner, which can be fewer runs than the attack on the plain agreement.
  Finding withFewestRuns(const Finding& attack) {
    const std::size_t runs = attack.trace ? runsOfAgents(attempt_.protocol, *attack.trace) : 0;
    if (runs <= 3) return attack;
    options_.maxRuns = runs - 1;
    const Finding twins = find(goal_, Quarry::Twins);
    return twins.trace ? twins : attack;
  }

  Finding withInjectivity(const Finding& plain, const Agreement& agreement) {
    if (plain.isExhaustive && agreesOnOwnValue(agreement)) return plain;
    Finding twins = find(goal_, Quarry::Twins);
    // That each two claimants have two partners does not give each three of them three. They and theirs make 5 runs.
    if (twins.goalEverHeld) twins.bound = std::min<std::size_t>(twins.isExhaustive ? SIZE_MAX : twins.bound, 4);
    if (!plain.isExhaustive)
      twins.bound = std::min(twins.isExhaustive && !twins.goalEverHeld ? SIZE_MAX : twins.bound, plain.bound);
    twins.isExhaustive = twins.isExhaustive && !twins.goalEverHeld && plain.isExhaustive;
    if (twins.doubt.empty()) twins.doubt = plain.doubt;
    return twins;
  }

  const Attempt& attempt_;
  const Goal& goal_;
  const Role& role_;
  search::Options options_;
  std::uint64_t patterns_ = 0;
};

// With caveats, several types or secret agents it finds attacks, and its model (model.h) withholds a proof.
constexpr Features supported() {
  using enum Feature;
  return {UntypedMatching,
          Caveats,
          Guards,
          Channels,
          Leaks,
          Timestamps,
          UnseenValues,
          ReplayCaches,
          Marks,
          ForgottenAgents,
          Preludes,
          ReusedExponents,
          OwnSecrets,
          Powers,
          SeveralTypes,
          SecretAgents,
          DeclaredInverses,
          CompromisedTerms,
          LimitedRuns,
          PartialHonesty,
          Excuses,
          LeakingKeys,
          Reveals,
          SecrecyGoal,
          AgreementGoal,
          AuthenticityGoal,
          AlivenessGoal,
          SynchronisationGoal,
          CommitmentGoal,
          ReachabilityGoal,
          CorrespondenceGoal};
}

std::string whyNot(Feature feature) {
  if (feature == Feature::AbstractFunctions)
    return "An abstract protocol cannot be run, and only its authenticity goals and formulas can follow from axioms.";
  return "The search cannot reason about " + toString(feature) + ".";
}

Answer answerPlainly(const Attempt& attempt) {
  return {Searcher(attempt, {}).search()};
}

Answer answerWithSecrets(const Attempt& attempt) {
  if (!attempt.goal.though.empty()) return {};
  const std::vector<search::Secret> secrets = provedSecrets(attempt);
  if (secrets.empty()) return {};
  Result result = Searcher(attempt, secrets).search();
  if (result.verdict == Verdict::Unknown) return {};
  result.explanation += " It was pruned by secrets that the invariant method has proved.";
  return {std::move(result)};
}

}  // namespace

constexpr ProofMethod searchMethod{Method::Search, supported(), answerPlainly, whyNot};
constexpr ProofMethod prunedSearchMethod{Method::Search, supported(), answerWithSecrets, whyNot};

std::vector<search::Secret> provedSecrets(const Attempt& attempt) {
  std::vector<search::Secret> secrets;
  for (std::size_t index = 0; index < attempt.protocol.roles.size(); ++index) {
    const Role& role = attempt.protocol.roles[index];
    for (std::size_t symbol = 0; symbol < role.symbols.size() && !attempt.limits.areReached(); ++symbol) {
      const Term value = Term::name(role.symbols[symbol].name);
      const auto first = std::ranges::find_if(role.steps, [&](const Step& step) { return mentions(step, value); });
      if (role.symbols[symbol].kind != Symbol::Kind::Fresh || first == role.steps.end()) continue;
      if (canBeDisclosed(attempt.protocol, value.label())) continue;
      // The attacker can have any other value only after the first step that uses it.
      const Goal secrecy{
          .role = index, .steps = static_cast<std::size_t>(first - role.steps.begin()) + 1, .property = Secrecy{value}};
      if (holds(attempt.subgoal(attempt, secrecy, {Method::Invariant}))) secrets.push_back({index, symbol});
    }
  }
  return secrets;
}

}  // namespace pedigree
