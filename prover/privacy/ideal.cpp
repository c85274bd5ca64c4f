#include "prover/privacy/ideal.h"

#include <algorithm>

#include "core/logic/formula.h"
#include "prover/replay/mirror.h"
#include "prover/search/example.h"

namespace pedigree::privacy {
namespace {

using Part = Ideal::Origin::Part;

// The hidden name is no agent of the ideal protocol, so the attacker has no key that goes with it.
constexpr const char* hiddenType = "Hidden agent";
constexpr const char* randomType = "Random value";

Term hiddenName() {
  return Term::name("hidden agent");
}

// What the role reads at this step, or else what it uses.
const Term& subjectOf(const Step& step) {
  return step.kind == Step::Kind::Match ? step.pattern : step.term;
}

// Whether one who gets this message can read the name off it, or off its signature.
bool shows(const Term& message, const Term& name) {
  if (message.is(Term::Kind::Pair)) return shows(message.left(), name) || shows(message.right(), name);
  if (!message.is(Term::Kind::Encryption)) return message == name || message == Term::publicKey(name);
  return message.right() == Term::privateKey(name) || (!contains(message.right(), name) && shows(message.left(), name));
}

// The step at which the role reads the agent's name out of a message, before it has had a use for it.
std::optional<std::size_t> stepLearning(const Role& role, const std::string& agent) {
  const Term name = Term::name(agent);
  const auto first =
      std::ranges::find_if(role.steps, [&](const Step& step) { return contains(subjectOf(step), name); });
  const bool reads =
      first != role.steps.end() && (first->kind == Step::Kind::Receive || first->kind == Step::Kind::Match);
  if (agent == role.name || !reads || !shows(subjectOf(*first), name)) return std::nullopt;
  return first - role.steps.begin();
}

// Nobody tells such a role whom to expect, so it cannot be used to confirm a guess.
Role withLearntAgents(Role role) {
  for (Symbol& symbol : role.symbols) {
    if (symbol.kind != Symbol::Kind::Agent || !stepLearning(role, symbol.name)) continue;
    symbol = {symbol.name, Symbol::Kind::Variable, {agentType, hiddenType}};
    std::erase(role.cast, symbol.name);
  }
  return role;
}

// A dishonest partner would simply be told the name.
void requireHonestPartners(Role& role) {
  for (const Symbol& symbol : role.symbols) {
    if (symbol.name == role.name || std::ranges::count(symbol.types, agentType) == 0) continue;
    const Term partner = Term::name(symbol.name);
    const std::optional<std::size_t> learnt = stepLearning(role, symbol.name);
    const Condition isHonest =
        Condition::any({Condition::honest({0, partner}), Condition::equal({0, partner}, {0, hiddenName()})});
    role.steps.insert(role.steps.begin() + static_cast<std::ptrdiff_t>(learnt ? *learnt + 1 : 0),
                      {.kind = Step::Kind::Guard, .condition = isHonest});
  }
}

Term hide(const Term& term, const Term& agent, const std::set<Term>& cookieKeys) {
  if (term == agent) return hiddenName();
  if (cookieKeys.contains(term)) return term;
  return mapParts(term, [&](const Term& part) { return hide(part, agent, cookieKeys); });
}

// Nothing if the role has no use for the agent, or reads it from a message.
std::optional<Role> withHiddenAgent(Role role, const std::string& agent, const std::set<Term>& cookieKeys) {
  const Term name = Term::name(agent);
  const bool uses = std::ranges::any_of(role.steps, [&](const Step& step) { return contains(subjectOf(step), name); });
  if (role.name != agent && (!uses || stepLearning(role, agent))) return std::nullopt;
  requireHonestPartners(role);
  for (Step& step : role.steps) {
    step.term = hide(step.term, name, cookieKeys);
    step.pattern = hide(step.pattern, name, cookieKeys);
  }
  return role;
}

void addRole(Ideal& ideal, Role role, Ideal::Origin origin) {
  ideal.protocol.roleNames.push_back(role.name);
  ideal.protocol.roles.push_back(std::move(role));
  ideal.origins.push_back(origin);
}

std::set<std::string> namesOf(const Protocol& protocol) {
  std::set<std::string> names;
  for (const Constant& constant : protocol.signature.constants) names.insert(constant.name);
  for (const Role& role : protocol.roles) {
    for (const Symbol& symbol : role.symbols) names.insert(symbol.name);
  }
  return names;
}

}  // namespace

Ideal hidingIdentity(const Protocol& protocol, const std::string& role, const std::set<Term>& cookieKeys) {
  std::set<std::string> taken = namesOf(protocol);
  const std::string guess = *taken.insert(unusedName(search::agentName(role, taken), taken)).first;
  const std::string alternative = unusedName("Zoe", taken);
  Ideal ideal{.protocol = {.name = protocol.name, .signature = protocol.signature},
              .hidden = hiddenName(),
              .guess = Term::name(guess),
              .alternative = Term::name(alternative),
              .subject = role};
  std::vector<Constant>& constants = ideal.protocol.signature.constants;
  constants.insert(constants.end(),
                   {{ideal.hidden.label(), {hiddenType}, true}, {guess, {agentType}}, {alternative, {agentType}}});
  for (std::size_t index = 0; index < protocol.roles.size(); ++index) {
    const Role plain = withLearntAgents(protocol.roles[index]);
    addRole(ideal, plain, {index, Part::Plain});
    if (const std::optional<Role> hidden = withHiddenAgent(plain, role, cookieKeys))
      addRole(ideal, *hidden, {index, plain.name == role ? Part::Hidden : Part::Addressing});
  }
  ideal.anchor = {.role = ideal.protocol.roles.size()};
  addRole(ideal, {.name = guess, .cast = {guess}, .isSingular = true}, {0, Part::Anchor});
  return ideal;
}

Ideal hidingValue(const Protocol& protocol, const Goal& goal, const Term& value) {
  Ideal ideal{.protocol = {.name = protocol.name, .distinct = protocol.distinct, .signature = protocol.signature},
              .hidden = value,
              .guess = Term::name(unusedName("random", namesOf(protocol))),
              .subject = goal.stated ? toListString(tuple(goal.stated->values)) : toString(value)};
  for (std::size_t index = 0; index < protocol.roles.size(); ++index)
    addRole(ideal, protocol.roles[index], {index, Part::Plain});
  Role tested = protocol.roles[goal.role];
  // A role takes the random value wherever it would take the real one.
  const Symbol* atom = value.is(Term::Kind::Name) ? findSymbol(tested, value.label()) : nullptr;
  const std::vector<std::string> types = atom != nullptr ? atom->types : std::vector<std::string>{randomType};
  tested.symbols.push_back({ideal.guess.label(), Symbol::Kind::Fresh, types});
  tested.steps.push_back({.kind = Step::Kind::Send, .term = ideal.guess, .label = testLabel});
  tested.isSingular = true;
  ideal.anchor = {.role = ideal.protocol.roles.size(), .steps = tested.steps.size(), .honest = goal.honest};
  addRole(ideal, std::move(tested), {goal.role, Part::Anchor});
  return ideal;
}

}  // namespace pedigree::privacy
