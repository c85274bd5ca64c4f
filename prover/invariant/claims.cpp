#include "prover/invariant/claims.h"

#include <algorithm>

#include "core/logic/import.h"
#include "core/protocol/usage.h"
#include "prover/invariant/conditions.h"
#include "prover/invariant/invariant.h"

namespace pedigree {
namespace {

class Translator {
 public:
  Translator(const CompiledProtocol& compiled, const Protocol& protocol, const Goal& goal)
      : compiled_(compiled), protocol_(protocol), goal_(goal) {}

  std::optional<Formula> operator()(const Secrecy& secrecy) const {
    if (secrecy.afterKeysLeak) return std::nullopt;
    return negation(atom("pub", {ours(secrecy.value)}));
  }

  std::optional<Formula> operator()(const Agreement& agreement) const {
    return someRun(agreement.partner, std::max<std::size_t>(agreement.partnerSteps, 1), ours(agreement.ours),
                   agreement.theirs);
  }

  std::optional<Formula> operator()(const Aliveness& aliveness) const {
    std::vector<Formula> all;
    for (const std::string& agent : aliveness.roles) {
      std::vector<Formula> cases;
      for (std::size_t role = 0; role < protocol_.roles.size(); ++role)
        addWitness(agent, role, aliveness.sameAgents, cases);
      all.push_back(disjunction(cases));
    }
    return conjunction(all);
  }

  std::optional<Formula> operator()(const Commitment& commitment) const {
    const Role& partner = protocol_.roles[commitment.partner];
    const Term agent = Term::name(partner.name);
    std::vector<Formula> cases;
    for (std::size_t i = 0; i < partner.steps.size(); ++i) {
      if (partner.steps[i].kind != Step::Kind::Signal) continue;
      cases.push_back(someRun(commitment.partner, i + 1, ours(Term::pair(agent, commitment.signal)),
                              Term::pair(agent, partner.steps[i].term)));
    }
    return disjunction(cases);
  }

  std::optional<Formula> operator()(const Synchronisation& synchronisation) const {
    if (synchronisation.ordered) return std::nullopt;
    std::map<std::size_t, std::size_t> lengths;
    std::vector<Formula> facts;
    for (const Synchronisation::Link& link : synchronisation.links) {
      lengths[link.sender] = std::max(lengths[link.sender], link.sendStep + 1);
      lengths[link.receiver] = std::max(lengths[link.receiver], link.receiveStep + 1);
      facts.push_back(equal(envelope(link.sender, link.sendStep), envelope(link.receiver, link.receiveStep)));
    }
    if (lengths[goal_.role] > goal_.steps) return std::nullopt;
    lengths.erase(goal_.role);
    std::vector<Variable> variables;
    for (const auto& [role, length] : lengths) {
      const Transition& transition = compiled_.after(role, length);
      facts.push_back(substitute(historyOf(transition), namesOfRun(role)));
      for (const std::string& name : transition.signature) variables.push_back({namesOfRun(role).at(name).label()});
    }
    return exists(variables, conjunction(facts));
  }

  std::optional<Formula> operator()(const Correspondence& correspondence) const {
    if (!correspondence.causes.empty()) return std::nullopt;
    std::vector<NamedRun> scope{{goal_.role, goal_.steps, ""}};
    std::vector<Formula> premises;
    for (const Correspondence::Other& other : correspondence.others) {
      const NamedRun run = runAfter(scope.back(), other.role, other.steps);
      premises.push_back(historyOf(compiled_, run));
      for (const NamedRun& earlier : scope) premises.push_back(areDifferent(compiled_, earlier, run));
      scope.push_back(run);
    }
    premises.push_back(formulaOf(compiled_, correspondence.premise, scope, Use::Premise));
    if (correspondence.learnt)
      premises.push_back(formulaOf(compiled_, Condition::known({0, *correspondence.learnt}), scope, Use::Premise));
    const Use use = correspondence.learnt ? Use::ConclusionAboutThePast : Use::Conclusion;
    return implication(conjunction(premises), formulaOf(compiled_, correspondence.conclusion, scope, use));
  }

  template <typename Other>
  std::optional<Formula> operator()(const Other& /*property*/) const {
    return std::nullopt;
  }

 private:
  [[nodiscard]] Term ours(const Term& term) const { return compiled_.termOf(goal_.role, term); }

  // Some run of the role has taken the steps, and its `theirs` is `value`.
  [[nodiscard]] Formula someRun(std::size_t role, std::size_t steps, const Term& value, const Term& theirs) const {
    if (steps > protocol_.roles[role].steps.size()) return disjunction({});
    const Transition& transition = compiled_.after(role, steps);
    Context other{{{value, compiled_.termOf(role, theirs)}},
                  historyOf(transition),
                  {transition.signature.begin(), transition.signature.end()},
                  transition.atoms};
    for (const std::string& name : namesIn(other.links.front().second)) {
      if (!other.variables.contains(name) && !compiled_.system().constants.contains(name)) return disjunction({});
    }
    return imported(other, compiled_.system().hashes);
  }

  // Of the ways to have the same agents, only the one in which the others come in the same order.
  void addWitness(const std::string& agent, std::size_t index, bool sameAgents, std::vector<Formula>& cases) const {
    const Role& role = protocol_.roles[index];
    if (role.isHelper) return;
    std::vector<Term> own{Term::name(agent)};
    std::vector<Term> theirs{Term::name(role.name)};
    for (const std::string& name : sameAgents ? protocol_.roles[goal_.role].cast : std::vector<std::string>{}) {
      if (name != agent) own.push_back(Term::name(name));
    }
    for (const std::string& name : sameAgents ? role.cast : std::vector<std::string>{}) {
      if (name != role.name) theirs.push_back(Term::name(name));
    }
    if (own.size() == theirs.size()) cases.push_back(someRun(index, 1, ours(tuple(own)), tuple(theirs)));
  }

  [[nodiscard]] Substitution namesOfRun(std::size_t role) const {
    Substitution names;
    for (const Symbol& symbol : protocol_.roles[role].symbols) {
      if (role != goal_.role) names.emplace(symbol.name, Term::name(symbol.name + "#" + protocol_.roles[role].name));
    }
    return names;
  }

  [[nodiscard]] Term envelope(std::size_t role, std::size_t index) const {
    const Step& step = protocol_.roles[role].steps[index];
    return substitute(compiled_.termOf(role, tuple({step.from, step.to, step.term})), namesOfRun(role));
  }

  const CompiledProtocol& compiled_;
  const Protocol& protocol_;
  const Goal& goal_;
};

// An excuse stays true, so a run that never gets one has none in the state at hand.
Formula isClaimant(const CompiledProtocol& compiled, const Goal& goal, const NamedRun& run) {
  std::vector<Formula> facts{historyOf(compiled, run),
                             saidOf(compiled, run, hasHonestCast(compiled, compiled.protocol(), goal))};
  if (goal.unless) facts.push_back(negation(formulaOf(compiled, *goal.unless, {run}, Use::Conclusion)));
  return conjunction(facts);
}

// Two claimants cannot share a partner if they cannot have the same values to agree on.
Formula hasNoRival(const CompiledProtocol& compiled, const Goal& goal, const Agreement& agreement) {
  const NamedRun run{goal.role, goal.steps, ""};
  const NamedRun rival = runAfter(run, goal.role, goal.steps);
  const Condition isSame = Condition::equal({0, agreement.ours}, {1, agreement.ours});
  return negation(
      conjunction({isClaimant(compiled, goal, run), isClaimant(compiled, goal, rival),
                   areDifferent(compiled, run, rival), formulaOf(compiled, isSame, {run, rival}, Use::Premise)}));
}

}  // namespace

std::vector<Claim> claimsOf(const CompiledProtocol& compiled, const Protocol& protocol, const Goal& goal) {
  const std::optional<Formula> property = std::visit(Translator(compiled, protocol, goal), goal.property);
  if (!property) return {};
  const std::set<std::string>& constants = compiled.system().constants;
  const Claim claim{
      closure(implication(isClaimant(compiled, goal, {goal.role, goal.steps, ""}), *property), constants)};
  const auto* agreement = std::get_if<Agreement>(&goal.property);
  if (agreement == nullptr || !agreement->injective || isUniqueToRun(protocol.roles[goal.role], agreement->ours))
    return {claim};
  return {{claim.formula, "the plain agreement"},
          {closure(hasNoRival(compiled, goal, *agreement), constants), "the agreement's injectivity"}};
}

}  // namespace pedigree
