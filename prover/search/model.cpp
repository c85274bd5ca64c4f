#include "prover/search/model.h"

#include <algorithm>

#include "core/protocol/usage.h"
#include "core/term/own_secret.h"

namespace pedigree::search {
namespace {

constexpr std::size_t firstNamedType = 4;
constexpr std::size_t mostTypes = 60;

template <typename Item>
Index positionOrAdd(std::vector<Item>& items, const Item& item) {
  const auto position = static_cast<std::size_t>(std::ranges::find(items, item) - items.begin());
  if (position == items.size()) items.push_back(item);
  return static_cast<Index>(position);
}

}  // namespace

Model::Model(const Protocol& protocol, bool untyped)
    : protocol_(&protocol), untyped_(untyped), scripts_(protocol.roles.size()), symbols_(protocol.roles.size()) {
  for (std::size_t role = 0; role < scripts_.size(); ++role) declareSymbols(role);
  for (std::size_t role = 0; role < scripts_.size(); ++role) compileSteps(role);
  for (const Signature::Caveat& caveat : protocol.signature.caveats) {
    if (untyped || !caveat.onlyUntyped) blindSpot_ = caveat.subject;
  }
  const auto refusesSeen = [](const Role& role) { return std::ranges::any_of(role.steps, &Step::mustBeUnseen); };
  if (std::ranges::any_of(protocol.roles, refusesSeen)) {
    for (std::size_t role = 0; role < scripts_.size(); ++role) {
      if (isOwnRole(protocol, role)) noteEncounters(role);
    }
  }
  symbols_.resize(formulaRole() + 1);  // What is compromised belongs to no role either.
  for (const Term& term : protocol.signature.compromised) compromised_.push_back(compile(scripts_.size(), term));
}

void Model::declareSymbols(std::size_t role) {
  const Role& source = protocol_->roles[role];
  for (const Symbol& symbol : source.symbols) {
    if (symbol.kind == Symbol::Kind::Fresh) {
      const Index fresh = addSlot(role, symbol.name, {.kind = Node::Kind::Fresh, .types = typesOfValue(symbol.types)});
      nodes_[fresh].inverse = fresh;
      continue;
    }
    addVariable(role, symbol, symbol.name == source.name ? Honesty::Honest : Honesty::Open);
  }
  Script& script = scripts_[role];
  script.agent = compile(role, Term::name(source.name));
  for (const std::string& name : source.cast) script.cast.push_back(compile(role, Term::name(name)));
  for (const auto& [one, other] : distinctAgentsOf(*protocol_, role))
    script.distinct.emplace_back(compile(role, one), compile(role, other));
}

Index Model::addVariable(std::size_t role, const Symbol& symbol, Honesty honesty) {
  const Types types = typesOfVariable(symbol);
  const bool isPublic = types == agentValue || types == timeValue;
  return addSlot(role, symbol.name,
                 {.kind = Node::Kind::Variable, .isPublic = isPublic, .honesty = honesty, .types = types});
}

Index Model::declare(const Variable& variable, Node::Kind kind) {
  Symbol symbol{variable.name, variable.sort == Sort::Agent ? Symbol::Kind::Agent : Symbol::Kind::Variable};
  if (variable.sort == Sort::Nonce || variable.sort == Sort::Key)
    symbol.types = {variable.sort == Sort::Key ? keyType : nonceType};
  formulaSymbols_.push_back(symbol);
  if (kind == Node::Kind::Variable) return addVariable(formulaRole(), symbol, Honesty::Open);
  return addSlot(formulaRole(), symbol.name, {.kind = kind, .types = typesOfVariable(symbol)});
}

void Model::noteEncounters(std::size_t role) {
  const std::vector<Step>& steps = protocol_->roles[role].steps;
  std::vector<Script::Encounter> encounters;
  const auto firstOf = [&](const Term& term) {
    return std::ranges::find(encounters, compile(role, term), &Script::Encounter::term);
  };
  for (Index step = 0; step < steps.size(); ++step) {
    for (const Term& part : subterms(metAt(steps[step]))) {
      if (firstOf(part) == encounters.end()) encounters.push_back({compile(role, part), step});
    }
    for (const Term& value : steps[step].mustBeUnseen ? valuesIn(steps[step].term) : std::vector<Term>{}) {
      const auto first = firstOf(value);
      scripts_[role].unseen.push_back({step, {compile(role, value), first == encounters.end() ? step : first->step}});
    }
  }
  scripts_[role].encounters = std::move(encounters);
}

void Model::compileSteps(std::size_t role) {
  const std::vector<Step>& steps = protocol_->roles[role].steps;
  const bool hasMismatch = std::ranges::count(steps, Step::Kind::Mismatch, &Step::kind) > 0;
  std::set<std::string> bound;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const Step& step = steps[i];
    Script::Line line{step.kind, compile(role, step.term)};
    if (step.kind == Step::Kind::Match) line.pattern = compile(role, step.pattern);
    if (hasMismatch) {
      bound.merge(
          namesIn(tuple({step.term, step.from, step.to, step.kind == Step::Kind::Match ? step.pattern : Term()})));
    }
    if (step.kind == Step::Kind::Mismatch) line.pattern = compileMismatch(role, i, bound);
    if (step.kind == Step::Kind::Guard) line.guard = compile(step.condition, {role});
    if (step.kind == Step::Kind::Once) scripts_[role].memories.push_back(static_cast<Index>(i));
    if (!step.lifetime.empty()) line.lifetime = positionOrAdd(lifetimes_, step.lifetime);
    if (step.kind == Step::Kind::Stamp || line.lifetime != none) scripts_[role].timed.push_back(static_cast<Index>(i));
    scripts_[role].steps.push_back(std::move(line));
  }
}

Test Model::compile(const Condition& condition, std::vector<std::size_t> scope) {
  Test test{.condition = &condition};
  for (const Condition::Operand& operand : condition.operands)
    test.terms.push_back(compile(scope[operand.run], operand.term));
  if (condition.kind == Condition::Kind::Within) test.lifetime = positionOrAdd(lifetimes_, condition.lifetime);
  if (isQuantifier(condition)) scope.push_back(condition.role);
  for (const Condition& part : condition.parts) test.parts.push_back(compile(part, scope));
  return test;
}

Index Model::compileMismatch(std::size_t role, std::size_t step, const std::set<std::string>& bound) {
  const Role& source = protocol_->roles[role];
  Substitution wildcards;
  for (const std::string& name : namesIn(source.steps[step].pattern)) {
    const Symbol* symbol = findSymbol(source, name);
    if (symbol == nullptr || symbol->kind != Symbol::Kind::Variable || bound.contains(name)) continue;
    const std::string local = name + " " + std::to_string(step);
    addSlot(role, local, {.kind = Node::Kind::Wildcard, .types = typesOfVariable(*symbol)});
    wildcards.emplace(name, Term::name(local));
  }
  scripts_[role].mismatches.push_back(static_cast<Index>(step));
  return compile(role, substitute(source.steps[step].pattern, wildcards));
}

Index Model::addSlot(std::size_t role, const std::string& name, Node node) {
  const auto index = static_cast<Index>(nodes_.size());
  std::vector<Index>& slots = (role == formulaRole() ? formulaScript_ : scripts_[role]).slots;
  node.left = static_cast<Index>(slots.size());
  nodes_.push_back(node);
  slots.push_back(index);
  symbols_[role].emplace(name, index);
  return index;
}

Index Model::compile(std::size_t role, const Term& term) {
  if (term.is(Term::Kind::Name)) return compileName(role, term);
  if (term.is(Term::Kind::Text)) return compileConstant(term);
  const Index left = compile(role, term.left());
  if (term.is(Term::Kind::Application)) return intern(Node::Kind::Hash, left, constantNumber(Term::text(term.label())));
  if (term.is(Term::Kind::PublicKey)) return intern(Node::Kind::PublicKey, left, none);
  if (term.is(Term::Kind::PrivateKey)) return intern(Node::Kind::PrivateKey, left, none);
  const Index right = compile(role, term.right());
  if (term.is(Term::Kind::Encryption)) {
    if (hasOpenInverse(right)) blindSpot_ = "keys that a variable function makes";
    return intern(Node::Kind::Encryption, left, right);
  }
  if (term.is(Term::Kind::SharedKey)) return intern(Node::Kind::SharedKey, left, right);
  if (term.is(Term::Kind::DirectedKey)) return intern(Node::Kind::DirectedKey, left, right);
  if (term.is(Term::Kind::Power)) return compilePower(role, left, right);
  return intern(Node::Kind::Pair, left, right);
}

// None if the protocol has no generator.
Index Model::halfWith(Index exponent) {
  const std::vector<Constant>& constants = protocol_->signature.constants;
  const auto generator = std::ranges::find_if(constants, [](const Constant& one) { return one.types.empty(); });
  if (generator == constants.end()) return none;
  const Index half = intern(Node::Kind::Power, compileConstant(Term::name(generator->name)), exponent);
  return nodes_[half].half = half;
}

Index Model::compilePower(std::size_t role, Index base, Index exponent) {
  if (nodes_[base].isOpaque() && nodes_[base].half == none) {
    const Index spare = halfWith(addVariable(role, {.name = "exponent " + std::to_string(base)}, Honesty::Open));
    nodes_[base].half = spare;
  }
  const Index half = halfWith(exponent);
  const Index power = intern(Node::Kind::Power, base, exponent);
  nodes_[power].half = half;
  return power;
}

Index Model::compileName(std::size_t role, const Term& name) {
  if (const auto found = symbols_[role].find(name.label()); found != symbols_[role].end()) return found->second;
  if (role >= scripts_.size() || findConstant(protocol_->signature, name.label()) != nullptr)
    return compileConstant(name);
  return addSlot(role, name.label(), {.kind = Node::Kind::Wildcard, .types = anyType});
}

Index Model::constantNumber(const Term& term) {
  return positionOrAdd(constants_, term);
}

Index Model::compileConstant(const Term& term) {
  const Index number = constantNumber(term);
  const auto [entry, isNew] = interned_.try_emplace({Node::Kind::Constant, number, none}, nodes_.size());
  const Index index = entry->second;
  if (!isNew) return index;
  Node node{.kind = Node::Kind::Constant, .isPublic = true, .left = number};
  if (const Constant* constant =
          term.is(Term::Kind::Name) ? findConstant(protocol_->signature, term.label()) : nullptr) {
    const bool isAgent = constant->isDishonest || std::ranges::count(constant->types, agentType) > 0;
    node.isPublic = !constant->isSecret;
    node.types = typesOfValue(constant->types);
    if (isAgent) node.types = agentValue;
    if (isAgent) node.honesty = constant->isDishonest ? Honesty::Dishonest : Honesty::Honest;
    if (isAgent && constant->isSecret) blindSpot_ = "agents whose names are secret";
  }
  nodes_.push_back(node);
  const Index inverse = compileConstant(inverseKey(protocol_->signature, term));
  nodes_[index].inverse = inverse;
  return index;
}

Index Model::intern(Node::Kind kind, Index left, Index right) {
  const auto [entry, isNew] = interned_.try_emplace({kind, left, right}, nodes_.size());
  const Index index = entry->second;
  if (!isNew) return index;
  Node node{.kind = kind, .left = left, .right = right};
  node.isPublic = !node.isLongTermKey() && nodes_[left].isPublic && (!node.hasTwoParts() || nodes_[right].isPublic);
  if (kind == Node::Kind::Hash && isOpenEnd(constants_[right].label())) node.isPublic = true;
  node.isOwnSecret = kind == Node::Kind::Hash && secretMadeBy(constants_[right].label());
  nodes_.push_back(node);
  const Index inverse = invert(index);
  nodes_[index].inverse = inverse;
  return index;
}

// An inverse is worked out once, before any variable has a value. An opaque key may come to be such a term.
bool Model::hasOpenInverse(Index key) const {
  if (protocol_->signature.inverseKeyFunctions.empty()) return false;
  const auto isUnderVariable = [&](const Node& node) {
    return node.kind == Node::Kind::Encryption && nodes_[node.right].kind == Node::Kind::Variable;
  };
  return isUnderVariable(nodes_[key]) || nodes_[key].isOpaque();
}

Index Model::invert(Index key) {
  const Node node = nodes_[key];
  if (node.kind == Node::Kind::PublicKey) return intern(Node::Kind::PrivateKey, node.left, none);
  if (node.kind == Node::Kind::PrivateKey) return intern(Node::Kind::PublicKey, node.left, none);
  if (node.kind == Node::Kind::Hash) {
    const std::optional<std::string> otherEnd = otherEndOf(constants_[node.right].label());
    return otherEnd ? intern(Node::Kind::Hash, node.left, constantNumber(Term::text(*otherEnd))) : key;
  }
  if (node.kind != Node::Kind::Encryption || protocol_->signature.inverseKeyFunctions.empty()) return key;
  const Node function = nodes_[node.right];
  if (function.kind != Node::Kind::Constant) return key;
  const Term inverse = inverseKey(protocol_->signature, Term::encryption(Term(), constants_[function.left]));
  return intern(Node::Kind::Encryption, node.left, compileConstant(inverse.right()));
}

Types Model::typeNamed(const std::string& name) {
  const Index position = positionOrAdd(typeNames_, name);
  if (position < mostTypes) return Types{1} << (firstNamedType + position);
  blindSpot_ = "so many types";
  return untypedValue;
}

Types Model::typesOfValue(const std::vector<std::string>& names) {
  // Two variables with no type in common are taken never to be equal.
  if (names.size() > 1) blindSpot_ = "values of several types";
  return names.empty() ? untypedValue : typeNamed(names.front());
}

Types Model::typesOfVariable(const Symbol& symbol) {
  if (symbol.kind == Symbol::Kind::Agent) return agentValue;
  if (symbol.kind == Symbol::Kind::Reused) return reusedValue;
  if (isTime(symbol)) return timeValue;
  const bool holdsAgents = symbol.types.size() == 1 && symbol.types.front() == agentType;
  if (symbol.types.empty() || (untyped_ && !holdsAgents)) return anyType;
  Types types = 0;
  // A fresh value of type Agent is no agent that can run a role, so it has a bit of its own.
  for (const std::string& name : symbol.types)
    types |= name == reusedType ? reusedValue : typeNamed(name) | (name == agentType ? agentValue : 0);
  return types;
}

void Model::collect(Index index, bool carriedOnly, std::vector<Index>& parts) const {
  const Node& node = nodes_[index];
  parts.push_back(index);
  if (node.isAtom() || (carriedOnly && node.kind != Node::Kind::Pair && node.kind != Node::Kind::Encryption)) return;
  collect(node.left, carriedOnly, parts);
  if (node.kind == Node::Kind::Pair || (!carriedOnly && node.hasTwoParts())) collect(node.right, carriedOnly, parts);
}

bool Model::mayUnify(Index oneIndex, Index otherIndex) const {
  const Node& one = node(oneIndex);
  const Node& other = node(otherIndex);
  if (one.kind == Node::Kind::Variable || other.kind == Node::Kind::Variable) return (one.types & other.types) != 0;
  if (one.kind != other.kind || one.isAtom()) return oneIndex == otherIndex;
  if (one.half != none && mayUnify(one.left, other.half) && mayUnify(other.left, one.half)) return true;
  if (!one.hasTwoParts()) return one.right == other.right && mayUnify(one.left, other.left);
  return (mayUnify(one.left, other.left) && mayUnify(one.right, other.right)) ||
         (one.kind == Node::Kind::SharedKey && mayUnify(one.left, other.right) && mayUnify(one.right, other.left));
}

std::vector<Index> Model::speltOut(bool carriedOnly) const {
  std::vector<Index> parts;
  for (const Script& script : scripts_) {
    for (const Script::Line& line : script.steps) {
      if (line.kind == Step::Kind::Send || line.kind == Step::Kind::Match) collect(line.term, carriedOnly, parts);
    }
  }
  for (const Index term : compromised_) collect(term, carriedOnly, parts);
  std::erase_if(parts, [&](Index index) { return nodes_[index].kind == Node::Kind::Variable; });
  std::ranges::sort(parts);
  parts.erase(std::ranges::unique(parts).begin(), parts.end());
  return parts;
}

std::vector<std::string> Model::typeNames(Types types) const {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < std::min(typeNames_.size(), mostTypes); ++i) {
    if (((types >> (firstNamedType + i)) & 1U) != 0) names.push_back(typeNames_[i]);
  }
  return names;
}

}  // namespace pedigree::search
