#include "core/derivation/refinement/simulation.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/derivation/refinement/alignment.h"
#include "core/notation/writer.h"
#include "core/protocol/features.h"
#include "core/protocol/usage.h"

namespace pedigree {
namespace {

// The obligations of a refinement say nothing about anything else.
constexpr Features covered{Feature::Guards,     Feature::Channels,     Feature::Leaks,
                           Feature::Timestamps, Feature::UnseenValues, Feature::ReplayCaches};

}  // namespace

Simulation::Simulation(const Protocol& abstract, const Protocol& concrete, const Lineage::Parent& interpretation)
    : abstract_(abstract),
      concrete_(concrete),
      names_(interpretation.names),
      abstractRun_(desiredRun(abstract)),
      concreteRun_(desiredRun(concrete)) {
  if (!abstract.functions.empty() || !concrete.functions.empty()) {
    fault_ = "A refinement has no abstract functions.";
  } else if (abstractRun_.level == Level::Cryptography) {
    fault_ = abstract.name + " uses cryptography. Only requirements, guards and channels can be refined.";
  } else if (concreteRun_.level < abstractRun_.level) {
    fault_ = fmt::format("{} is of {}, and this protocol only of {}.", abstract.name, toString(abstractRun_.level),
                         toString(concreteRun_.level));
  } else {
    fault_ = faultInValues();
  }
  if (fault_.empty()) fault_ = faultInNames();
  if (fault_.empty() && abstractRun_.level != Level::Requirements) fault_ = alignRoles();
  if (fault_.empty()) fault_ = faultInLeaks();
}

Term Simulation::termFor(const Term& term) const {
  return substitute(term, names_);
}

std::string Simulation::nameFor(const std::string& name) const {
  return termFor(Term::name(name)).label();
}

std::size_t Simulation::roleFor(std::size_t role) const {
  return indexOfRole(concreteRun_, nameFor(abstract_.roleNames[role]));
}

std::string Simulation::faultInValues() const {
  for (const DesiredRun::Value& theirs : abstractRun_.values) {
    const DesiredRun::Value* ours = findValue(concreteRun_, nameFor(theirs.name));
    if (ours != nullptr && ours->role == nameFor(theirs.role) && ours->isKey == theirs.isKey &&
        ours->isTime == theirs.isTime)
      continue;
    const Creation creation{nameFor(theirs.role), {nameFor(theirs.name)}, theirs.isKey, theirs.isTime};
    return fmt::format("Action refinement fails: {} has '{}', and this protocol does not.", abstract_.name,
                       toString(Statement{creation}));
  }
  return "";
}

// Along a chain of derivations, two names can come to be one.
std::string Simulation::faultInNames() const {
  std::vector<std::string> names = abstractRun_.roles;
  for (const DesiredRun::Value& value : abstractRun_.values) names.push_back(value.name);
  std::map<std::string, std::string> originals;
  for (const std::string& name : names) {
    const auto [entry, isNew] = originals.emplace(nameFor(name), name);
    if (!isNew) {
      return fmt::format("Action refinement fails: {} and {} differ in {}, and here both are {}.", entry->second, name,
                         abstract_.name, entry->first);
    }
  }
  for (const std::string& generator : abstractRun_.generators) {
    if (findValue(concreteRun_, generator) != nullptr || std::ranges::count(concreteRun_.roles, generator) > 0)
      return fmt::format("Action refinement fails: {} is a constant in {}, and not here.", generator, abstract_.name);
  }
  return "";
}

std::string Simulation::alignRoles() {
  // What an agent has seen depends on which parts it can read, and that changes from level to level.
  if (featuresOf(abstract_).has(Feature::UnseenValues))
    return "Guard strengthening is not shown: the obligations do not cover 'unseen' in " + abstract_.name + ".";
  for (const Protocol* protocol : {&abstract_, &concrete_}) {
    if (const std::optional<Feature> feature = featuresOf(*protocol).firstOutside(covered))
      return "Action refinement is not shown: the obligations do not cover " + toString(*feature) + ".";
  }
  for (std::size_t role = 0; role < abstract_.roleNames.size(); ++role) {
    std::vector<Step> steps = abstract_.roles[role].steps;
    for (Step& step : steps) {
      for (Term* term : {&step.term, &step.from, &step.to}) *term = termFor(*term);
    }
    const Role& ours = concrete_.roles[roleFor(role)];
    const Alignment alignment = align(steps, ours);
    positions_.push_back(alignment.positions);
    if (!alignment.unmatched) continue;
    const Step& step = steps[*alignment.unmatched];
    const bool isCheck = step.kind == Step::Kind::Timely || step.kind == Step::Kind::Once;
    return fmt::format("{} fails: in {}, {} {}. Here it has no step that does so at that point.",
                       isCheck ? "Guard strengthening" : "Action refinement", abstract_.name, ours.name,
                       describe(step));
  }
  return "";
}

// Whenever our leak can take place, theirs can.
bool Simulation::allows(std::size_t theirLeak, std::size_t ourLeak) const {
  const Compromise& theirs = abstractRun_.leaks[theirLeak].compromise;
  const Compromise& ours = concreteRun_.leaks[ourLeak].compromise;
  const bool isAsLate =
      theirs.timestamp.empty() || (nameFor(theirs.timestamp) == ours.timestamp && theirs.lifetime == ours.lifetime);
  if (nameFor(theirs.value) != ours.value || !isAsLate) return false;
  if (abstractRun_.level == Level::Requirements) return true;
  const Condition& theirMaker = abstract_.roles[abstract_.roleNames.size() + theirLeak].steps.front().condition;
  const Condition& ourMaker = concrete_.roles[concrete_.roleNames.size() + ourLeak].steps.front().condition;
  return stepsFor(theirMaker.role, theirMaker.steps) <= ourMaker.steps;
}

// A value that the abstract protocol does not have is, in its executions, one of the attacker's own.
std::string Simulation::faultInLeaks() const {
  for (std::size_t ours = 0; ours < concreteRun_.leaks.size(); ++ours) {
    const Compromise& leak = concreteRun_.leaks[ours].compromise;
    bool isAllowed = std::ranges::none_of(
        abstractRun_.values, [&](const DesiredRun::Value& value) { return nameFor(value.name) == leak.value; });
    for (std::size_t theirs = 0; theirs < abstractRun_.leaks.size(); ++theirs)
      isAllowed = isAllowed || allows(theirs, ours);
    if (!isAllowed)
      return fmt::format("Guard strengthening fails: {} does not allow '{}'.", abstract_.name,
                         toString(Statement{leak}));
  }
  return "";
}

Condition Simulation::conditionFor(const Condition& guard) const {
  Condition result = guard;
  for (Condition::Operand& operand : result.operands) operand.term = termFor(operand.term);
  for (Condition& part : result.parts) part = conditionFor(part);
  if (guard.kind != Condition::Kind::SomeRun) return result;
  if (guard.role < abstract_.roleNames.size())
    return Condition::someRun(roleFor(guard.role), stepsFor(guard.role, guard.steps), result.parts.front());
  std::vector<Condition> leaks;
  for (std::size_t ours = 0; ours < concreteRun_.leaks.size(); ++ours) {
    const std::size_t role = concrete_.roleNames.size() + ours;
    if (!allows(guard.role - abstract_.roleNames.size(), ours)) continue;
    leaks.push_back(Condition::someRun(role, concrete_.roles[role].steps.size(), result.parts.front()));
  }
  return Condition::any(leaks);
}

// Freshness is about runs that have ended. Recentness needs the value to leave no earlier and arrive no later.
bool Simulation::carries(const Goal& goal, const Correspondence& theirs, const Correspondence& ours) const {
  if (!theirs.others.empty())
    return termFor(theirs.premise.operands.front().term) == ours.premise.operands.front().term;
  const auto arrival = [](const Correspondence& recent) {
    return recent.conclusion.parts[0].parts[1].operands[1].step + 1;
  };
  return stepsFor(theirs.conclusion.role, theirs.conclusion.steps) == ours.conclusion.steps &&
         stepsFor(goal.role, arrival(theirs)) >= arrival(ours);
}

bool Simulation::carries(const Goal& theirs, const Goal& ours) const {
  if (!fault_.empty() || abstractRun_.level == Level::Requirements || theirs.property.index() != ours.property.index())
    return false;
  if (const auto* secrecy = std::get_if<Secrecy>(&theirs.property)) {
    // The obligations bound the attacker's knowledge of atoms, and say nothing of long-term keys.
    return !secrecy->afterKeysLeak && secrecy->value.is(Term::Kind::Name) &&
           termFor(secrecy->value) == std::get<Secrecy>(ours.property).value;
  }
  if (const auto* agreement = std::get_if<Agreement>(&theirs.property)) {
    const auto& own = std::get<Agreement>(ours.property);
    if (abstract_.roles[agreement->partner].steps.empty()) return false;
    return termFor(agreement->ours) == own.ours && termFor(agreement->theirs) == own.theirs &&
           stepsFor(agreement->partner, std::max<std::size_t>(agreement->partnerSteps, 1)) >=
               std::max<std::size_t>(own.partnerSteps, 1);
  }
  if (theirs.stated && !theirs.stated->steps.empty()) return false;
  const auto* correspondence = std::get_if<Correspondence>(&theirs.property);
  return correspondence != nullptr && carries(theirs, *correspondence, std::get<Correspondence>(ours.property));
}

}  // namespace pedigree
