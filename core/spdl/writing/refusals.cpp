#include "core/spdl/writing/refusals.h"

#include <algorithm>
#include <set>

#include "core/protocol/features.h"
#include "core/spdl/language/syntax.h"
#include "core/text/wording.h"

namespace pedigree::spdl {
namespace {

constexpr Features expressible{
    Feature::Caveats,          Feature::SeveralTypes,        Feature::SecretAgents,   Feature::DeclaredInverses,
    Feature::CompromisedTerms, Feature::LimitedRuns,         Feature::SecrecyGoal,    Feature::AgreementGoal,
    Feature::AlivenessGoal,    Feature::SynchronisationGoal, Feature::CommitmentGoal, Feature::ReachabilityGoal};
// These get an error that points at the term.
constexpr Features refusedInPlace{Feature::Powers};

const Term* findPart(const Term& term, Term::Kind kind) {
  if (term.is(kind)) return &term;
  for (const Term& part : term.parts()) {
    if (const Term* found = findPart(part, kind)) return found;
  }
  return nullptr;
}

Term termsOf(const Goal& goal) {
  if (const auto* secrecy = std::get_if<Secrecy>(&goal.property)) return secrecy->value;
  if (const auto* agreement = std::get_if<Agreement>(&goal.property))
    return Term::pair(agreement->ours, agreement->theirs);
  if (const auto* commitment = std::get_if<Commitment>(&goal.property)) return commitment->signal;
  return {};
}

// Scyther wants every variable received before any other use; we let the attacker choose an agent at any time, and
// let a mismatch speak of all values.
void refuseUnreceived(const Protocol& protocol, std::size_t index, Diagnostics& diagnostics) {
  const Role& role = protocol.roles[index];
  std::set<std::string> bound;
  const auto use = [&](const Term& term, Place place) {
    for (const std::string& name : namesIn(term)) {
      const Symbol* symbol = findSymbol(role, name);
      if (symbol == nullptr || symbol->kind != Symbol::Kind::Variable || !bound.insert(name).second) continue;
      diagnostics.push_back(errorAt(place, "Scyther does not let " + role.name + " use the variable " + quote(name) +
                                               " before it has received it"));
    }
  };
  for (std::size_t i = 0; i <= role.steps.size(); ++i) {
    for (const Goal& goal : protocol.goals) {
      const bool isHere = goal.role == index && goal.steps == i;
      if (isHere && !std::holds_alternative<Agreement>(goal.property)) use(termsOf(goal), goal.place);
    }
    if (i == role.steps.size()) break;
    const Step& step = role.steps[i];
    if (step.kind == Step::Kind::Receive) bound.merge(namesIn(step.term));
    use(tuple({step.term, step.from, step.to}), step.place);
    if (step.kind == Step::Kind::Match) bound.merge(namesIn(step.pattern));
    use(step.pattern, step.place);
  }
}

void refuseGoals(const Protocol& protocol, Diagnostics& diagnostics) {
  const bool areGenerated = statementsOf<StatedGoal>(protocol.statements).empty();
  for (const Goal& goal : protocol.goals) {
    const std::optional<std::string> cause = whyInexpressible(goal);
    if (!cause) continue;
    if (isGeneratedObligation(goal) || (areGenerated && !isFormula(goal))) {
      diagnostics.push_back(warningAt(goal.place, "the goal " + quote(goal.name) + " is left out: " + *cause));
    } else {
      diagnostics.push_back(errorAt(goal.place, "the goal " + quote(goal.name) + " cannot be written: " + *cause));
    }
  }
}

void refuse(const Protocol& protocol, Diagnostics& diagnostics) {
  if (!protocol.isValid) {
    diagnostics.push_back(errorAt(protocol.place, protocol.name + " has errors, so it cannot be written as SPDL"));
  } else if (!protocol.functions.empty()) {
    diagnostics.push_back(errorAt(protocol.place, "SPDL has no abstract functions, and " + protocol.name + " leaves " +
                                                      listInWords(protocol.functions) + " open; write an instance"));
  } else if (const std::optional<Feature> feature = featuresOf(protocol).firstOutside(expressible | refusedInPlace)) {
    diagnostics.push_back(
        errorAt(protocol.place, "SPDL has no " + toString(*feature) + ", which " + protocol.name + " needs"));
  } else {
    if (const auto power = findTerm(protocol, Term::Kind::Power)) {
      diagnostics.push_back(errorAt(
          power->second, "SPDL has no Diffie-Hellman exponentiation, which " + toString(power->first) + " needs"));
    }
    for (std::size_t i = 0; i < protocol.roleNames.size(); ++i) refuseUnreceived(protocol, i, diagnostics);
    refuseGoals(protocol, diagnostics);
  }
}

const Term* findReadableKey(const Term& term) {
  if (term.is(Term::Kind::DirectedKey)) return &term;
  if (!term.is(Term::Kind::Pair) && !term.is(Term::Kind::Encryption)) return nullptr;
  const Term* found = findReadableKey(term.left());
  return found == nullptr && term.is(Term::Kind::Pair) ? findReadableKey(term.right()) : found;
}

// A key that works both ways is written as the hash of a directed one, and would be given away with it.
void refuseSentKeys(const Role& role, Diagnostics& diagnostics) {
  for (const Step& step : role.steps) {
    const Term* key = step.kind == Step::Kind::Send ? findReadableKey(step.term) : nullptr;
    if (key == nullptr) continue;
    diagnostics.push_back(errorAt(step.place, "SPDL has one kind of shared key, so it cannot send " + toString(*key) +
                                                  " without giving away the key that works both ways"));
  }
}

}  // namespace

std::optional<std::string> whyInexpressible(const Goal& goal) {
  if (std::holds_alternative<Authenticity>(goal.property)) return "SPDL has no claim that means 'authenticates'";
  if (isFormula(goal)) return "SPDL has no formulas";
  if (isGeneratedObligation(goal)) return "SPDL has no refinement";
  if (std::holds_alternative<Correspondence>(goal.property)) return "SPDL has no claim of this kind";
  if (!goal.though.empty()) return "SPDL has no claim that holds 'though' a secret leaks";
  if (goal.isPassive) return "SPDL has no secrecy 'to an eavesdropper'";
  if (!goal.honest.empty()) return "an SPDL claim assumes that all its agents are honest";
  const Features features = featuresOf(goal);
  if (features.has(Feature::LeakingKeys)) return "SPDL has no secrecy after keys leak";
  if (const std::optional<Feature> feature = features.firstOutside(expressible | refusedInPlace))
    return "SPDL has no " + toString(*feature);
  const auto* agreement = std::get_if<Agreement>(&goal.property);
  if (agreement == nullptr) return std::nullopt;
  if (agreement->injective) return "SPDL has no injective agreement";
  if (findPart(termsOf(goal), Term::Kind::SharedKey) != nullptr) return "SPDL cannot compare keys that work both ways";
  return std::nullopt;
}

std::optional<std::pair<Term, Place>> findTerm(const Protocol& protocol, Term::Kind kind) {
  for (const Role& role : protocol.roles) {
    for (const Step& step : role.steps) {
      for (const Term* term : {&step.term, &step.pattern}) {
        if (const Term* found = findPart(*term, kind)) return std::pair(*found, step.place);
      }
    }
  }
  for (const Goal& goal : protocol.goals) {
    const Term terms = termsOf(goal);
    if (const Term* found = findPart(terms, kind)) return std::pair(*found, goal.place);
  }
  return std::nullopt;
}

Diagnostics refusalsOf(const std::vector<const Protocol*>& protocols) {
  Diagnostics diagnostics;
  const bool hasTwoWayKeys = std::ranges::any_of(
      protocols, [](const Protocol* protocol) { return findTerm(*protocol, Term::Kind::SharedKey).has_value(); });
  for (const Protocol* protocol : protocols) {
    refuse(*protocol, diagnostics);
    if (!hasTwoWayKeys) continue;
    for (const Role& role : protocol->roles) refuseSentKeys(role, diagnostics);
  }
  return diagnostics;
}

}  // namespace pedigree::spdl
