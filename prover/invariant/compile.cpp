#include "prover/invariant/compile.h"

#include <algorithm>

#include "core/protocol/usage.h"
#include "core/term/channel.h"
#include "prover/invariant/clock.h"
#include "prover/invariant/conditions.h"
#include "prover/invariant/tickets.h"

namespace pedigree {
namespace {

std::string shapeOf(const std::string& type) {
  if (type == agentType) return "agent";
  return type == timeType ? "time" : "type " + type;
}

Formula hasType(const Term& term, const std::vector<std::string>& types) {
  std::vector<Formula> cases;
  cases.reserve(types.size());
  for (const std::string& type : types) {
    cases.push_back(equal(Term::application("shape", term), Term::text(shapeOf(type))));
  }
  return types.empty() ? equal(Term::application("shape", term), Term::text("atom")) : disjunction(cases);
}

void addParts(const Term& message, std::set<Term>& parts) {
  parts.insert(message);
  if (!message.is(Term::Kind::Pair)) return;
  for (const Term& part : message.parts()) addParts(part, parts);
}

bool hasSymbol(const Protocol& protocol, const std::string& name) {
  return std::ranges::any_of(protocol.roles, [&](const Role& role) { return findSymbol(role, name) != nullptr; });
}

// No word of a theory ends so.
std::string functionName(const std::string& name) {
  return name == "h" || name == "mac" || otherEndOf(name) ? name : name + "'";
}

Term withFunctionNames(const Term& term) {
  const Term inner = mapParts(term, withFunctionNames);
  return term.is(Term::Kind::Application) ? Term::application(functionName(term.label()), inner.left()) : inner;
}

}  // namespace

CompiledProtocol::CompiledProtocol(const Protocol& protocol, const Checkpoint& checkpoint)
    : protocol_(&protocol), system_{.hasAgents = true} {
  addConstants();
  for (std::size_t role = 0; role < protocol.roles.size(); ++role) addRole(role, checkpoint);
  for (std::size_t role = 0; role < protocol.roles.size(); ++role) addConditions(role);
  for (const Term& term : protocol.signature.compromised) {
    const std::string name = "compromised#" + std::to_string(system_.transitions.size());
    system_.transitions.push_back({.name = name, .output = withFunctionNames(substitute(term, constants_))});
    system_.axioms.push_back({name, historyOf(system_.transitions.back())});
    noteFunctions(system_.transitions.back().output, system_.transitions.back());
  }
  annotateTickets(system_, checkpoint);
}

void CompiledProtocol::addConstants() {
  std::vector<Formula> facts;
  for (const Constant& constant : protocol_->signature.constants) {
    // No name in a file holds a '#', so the constant is kept apart from a role's variable of the same name.
    const Term name = Term::name(constant.name + (hasSymbol(*protocol_, constant.name) ? "#" : ""));
    constants_.emplace(constant.name, name);
    system_.constants.insert(name.label());
    if (constant.isSecret) system_.secretConstants.insert(name.label());
    facts.push_back(hasType(name, constant.isDishonest ? std::vector<std::string>{agentType} : constant.types));
    facts.push_back(equal(Term::application("maker", name), Term::text(constant.name)));
    facts.push_back(constant.isDishonest ? atom("dishonest", {name}) : negation(atom("dishonest", {name})));
    if (!constant.isSecret) facts.push_back(atom("ok", {name}));
  }
  if (!facts.empty()) system_.axioms.push_back({"constants", conjunction(facts)});
}

Term CompiledProtocol::termOf(std::size_t role, const Term& term) const {
  Substitution constants = constants_;
  for (const Symbol& symbol : protocol_->roles[role].symbols) constants.erase(symbol.name);
  return withFunctionNames(substitute(term, constants));
}

const Transition& CompiledProtocol::after(std::size_t role, std::size_t steps) const {
  return system_.transitions[starts_[role] + steps];
}

void CompiledProtocol::declare(const Symbol& symbol, Transition& transition, std::vector<Formula>& guard) {
  const Term name = Term::name(symbol.name);
  transition.signature.push_back(symbol.name);
  transition.newVariables.push_back(symbol.name);
  if (isOpaque(symbol)) return;
  transition.atoms.insert(symbol.name);
  guard.push_back(hasType(name, symbol.types));
  if (symbol.kind == Symbol::Kind::Fresh) transition.nonces.push_back(symbol.name);
  if (symbol.types == std::vector<std::string>{agentType}) transition.known.insert({name, Term::publicKey(name)});
  if (isTime(symbol)) transition.known.insert(name);
}

Transition CompiledProtocol::start(std::size_t index, const std::string& name) {
  const Role& role = protocol_->roles[index];
  Transition transition{.name = name + "#0", .role = name};
  const auto agent = [&](const std::string& player) { return termOf(index, Term::name(player)); };
  std::vector<Formula> guard{negation(atom("dishonest", {agent(role.name)}))};
  for (const Symbol& symbol : role.symbols) {
    const bool mayLeak = symbol.kind == Symbol::Kind::Fresh && canBeDisclosed(*protocol_, symbol.name);
    if (symbol.kind == Symbol::Kind::Agent || mayLeak) declare(symbol, transition, guard);
  }
  if (const std::optional<std::string> run = runVariableOf(*protocol_, role)) {
    declare({.name = *run}, transition, guard);
    transition.runNonces.push_back(*run);
  }
  for (std::size_t i = 0; index < protocol_->roleNames.size() && i < protocol_->distinct.size(); ++i) {
    for (const std::string& one : protocol_->distinct[i]) {
      for (const std::string& other : protocol_->distinct[i]) {
        if (one < other) guard.push_back(negation(equal(agent(one), agent(other))));
      }
    }
  }
  for (const Constant& constant : protocol_->signature.constants) {
    if (!constant.isSecret) transition.known.insert(constants_.at(constant.name));
  }
  transition.guard = conjunction(guard);
  std::vector<Formula> dishonest;
  for (const std::string& player : role.cast) dishonest.push_back(atom("dishonest", {agent(player)}));
  transition.exposure = disjunction(dishonest);
  return transition;
}

void CompiledProtocol::noteFunctions(const Term& term, const Transition& transition) {
  const Signature& signature = protocol_->signature;
  const bool hasOwnInverses = !signature.inverseKeys.empty() || !signature.inverseKeyFunctions.empty();
  for (const Term& part : subterms(term)) {
    if (part.is(Term::Kind::Application))
      system_.hashes.insert({part.label(), otherEndOf(part.label()).value_or(part.label())});
    if (!part.is(Term::Kind::Encryption)) continue;
    const Term& key = part.right();
    const bool isAtom = transition.atoms.contains(key.label()) || system_.constants.contains(key.label());
    // Where a model declares inverses of its own, only an agent's keys and a hash are sure to have the usual ones.
    const bool isKnown =
        key.is(Term::Kind::Name) ? isAtom && !hasOwnInverses : !key.is(Term::Kind::Encryption) || !hasOwnInverses;
    const auto [entry, isNew] = system_.openers.emplace(key, inverseKey({}, key));
    if (!isKnown) entry->second.reset();
  }
}

// A check that two terms differ is left out, which only adds executions.
void CompiledProtocol::takeStep(std::size_t index, std::size_t position, Transition& transition) {
  const Role& role = protocol_->roles[index];
  const Step& step = role.steps[position];
  std::vector<Formula> guard{transition.guard};
  const Term used = tuple({step.term, step.kind == Step::Kind::Match ? step.pattern : Term(), step.from, step.to});
  for (const std::string& name : namesIn(used)) {
    const Symbol* symbol = findSymbol(role, name);
    if (symbol != nullptr && std::ranges::count(transition.signature, name) == 0) declare(*symbol, transition, guard);
  }
  const Term term = termOf(index, step.term);
  noteFunctions(termOf(index, used), transition);
  if (step.kind == Step::Kind::Send) transition.output = term;
  if (step.kind == Step::Kind::Match) guard.push_back(equal(term, termOf(index, step.pattern)));
  if (step.kind == Step::Kind::Receive) {
    guard.push_back(atom("pub", {term}));
    addParts(term, transition.known);
    for (const Term& part : subterms(term)) {
      if (part.is(Term::Kind::Encryption) && isCarried(part, term)) transition.forwarded.insert(part);
    }
  }
  if (step.kind == Step::Kind::Timely) transition.passingCheck = negation(hasExpired(term, step.lifetime));
  guard.push_back(lastingFactsOf(*protocol_, role, position, term, termOf(index, Term::name(role.name))));
  guard.push_back(orderByValues(*protocol_, role, position, transition));
  transition.guard = conjunction(guard);
  transition.description = role.name + " " + describe(step);
}

void CompiledProtocol::addRole(std::size_t index, const Checkpoint& checkpoint) {
  const Role& role = protocol_->roles[index];
  std::string name = index < protocol_->roleNames.size() ? role.name : role.protocol + "." + role.name;
  // A value may leak in several ways, and each needs history predicates of its own.
  if (role.disclosure != Role::Disclosure::None)
    name = role.name + " " + std::to_string(index + 1 - protocol_->roleNames.size());
  starts_.push_back(system_.transitions.size());
  system_.transitions.push_back(start(index, name));
  for (std::size_t i = 0; i < role.steps.size(); ++i) {
    checkpoint.pass();
    Transition next = system_.transitions.back();
    next.guard = historyOf(next);
    next.name = name + "#" + std::to_string(i + 1);
    next.runNonces.insert(next.runNonces.end(), next.nonces.begin(), next.nonces.end());
    next.nonces.clear();
    next.newVariables.clear();
    next.output = Term();
    next.passingCheck.reset();
    takeStep(index, i, next);
    system_.transitions.push_back(std::move(next));
  }
}

// A condition speaks of other roles' runs, so all roles have their transitions by now.
void CompiledProtocol::addConditions(std::size_t index) {
  const std::vector<Step>& steps = protocol_->roles[index].steps;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (steps[i].kind != Step::Kind::Guard) continue;
    Formula& guard = system_.transitions[starts_[index] + i + 1].guard;
    guard = conjunction({guard, formulaOf(*this, steps[i].condition, {{index, i + 1, ""}}, Use::Premise)});
  }
}

Formula hasHonestCast(const CompiledProtocol& compiled, const Protocol& protocol, const Goal& goal) {
  std::vector<Formula> facts;
  for (const std::string& agent : honestRolesOf(protocol, goal)) {
    facts.push_back(negation(atom("dishonest", {compiled.termOf(goal.role, Term::name(agent))})));
  }
  return conjunction(facts);
}

}  // namespace pedigree
