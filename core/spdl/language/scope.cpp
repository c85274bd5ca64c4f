#include "core/spdl/language/scope.h"

#include <algorithm>
#include <utility>

#include "core/text/wording.h"

namespace pedigree::spdl {

Scope::Scope(Model& model, Diagnostics& diagnostics) : model_(model), diagnostics_(diagnostics), levels_(1) {
  for (const std::string_view type : builtInTypes) declareType({type});
  for (const char* function : {publicKeyFunction, privateKeyFunction, sharedKeyFunction}) {
    constantFor(function).types = {functionType};
  }
  constantFor(publicKeyFunction).isSecret = false;
  model_.signature.inverseKeyFunctions.emplace_back(publicKeyFunction, privateKeyFunction);
}

void Scope::enterProtocol(const Clause& protocol) {
  declareLabel(protocol.name);
  levels_.emplace_back();
  for (const Word& role : protocol.names) {
    if (!levels_.back().emplace(role.text, Entry{Entry::Kind::Local, Term::name(std::string(role.text))}).second) {
      fail(role.place, "the role " + quote(role.text) + " is listed twice");
    }
  }
}

void Scope::enterRole(Role& role) {
  levels_.emplace_back();
  role_ = &role;
  undeclared_.clear();
}

void Scope::leave() {
  levels_.pop_back();
  role_ = nullptr;
}

Scope::Entry* Scope::find(std::string_view name) {
  for (std::size_t level = levels_.size(); level-- > 0;) {
    if (const auto found = levels_[level].find(name); found != levels_[level].end()) return &found->second;
  }
  return nullptr;
}

std::vector<std::string> Scope::namesInScope(bool types) const {
  std::set<std::string> names;
  for (const Level& level : levels_) {
    for (const auto& [name, entry] : level) {
      if (entry.kind != Entry::Kind::Label && (entry.kind == Entry::Kind::Type) == types) names.emplace(name);
    }
  }
  return {names.begin(), names.end()};
}

void Scope::declare(const Clause& clause) {
  const std::vector<std::string> types = typesOf(clause);
  for (const Word& name : clause.names) {
    if (clause.kind == Clause::Kind::UserType) {
      declareType(name);
    } else if (role_ != nullptr) {
      declareLocal(name, clause, types);
    } else if (const Entry* old = find(name.text); old != nullptr && old->kind == Entry::Kind::Local) {
      fail(name.place, quote(name.text) + " is already the name of a role");
    } else if (clause.kind == Clause::Kind::Variable) {
      levels_.back().insert_or_assign(name.text, Entry{Entry::Kind::SharedVariable, Term()});
    } else {
      declareConstant(name, clause, types);
    }
  }
}

void Scope::declareLabel(const Word& label) {
  if (label.text.empty()) return;
  if (const Entry* old = find(label.text)) {
    if (role_ == nullptr || old->kind != Entry::Kind::Constant || levels_[1].contains(label.text)) return;
    warn(label.place, quote(label.text) + " is both a label and a constant; from here on Scyther takes the constant " +
                          "for one that the attacker does not know, and Pedigree does not");
    return;
  }
  Level& level = levels_[role_ == nullptr ? 0 : 1];
  level.emplace(label.text, Entry{Entry::Kind::Label, Term::name(std::string(label.text))});
}

std::vector<std::string> Scope::typesOf(const Clause& clause) {
  if (clause.kind == Clause::Kind::HashFunction) return {functionType};
  if (clause.kind != Clause::Kind::Variable && clause.types.size() > 1) {
    fail(clause.types[1].place, "only a variable can have several types");
  }
  std::set<std::string> types;
  for (const Word& type : clause.types) {
    const auto found = levels_.front().find(type.text);
    if (found == levels_.front().end() || found->second.kind != Entry::Kind::Type) {
      const std::string hint = suggestion(type.text, namesInScope(true));
      fail(type.place, quote(type.text) + " is not a type" + (hint.empty() ? "; declare it with 'usertype'" : hint));
    }
    types.emplace(type.text);
  }
  if (clause.kind == Clause::Kind::Variable && types.contains(ticketType)) return {};
  return {types.begin(), types.end()};
}

void Scope::declareType(const Word& name) {
  const Entry type{Entry::Kind::Type, Term::name(std::string(name.text))};
  if (levels_.front().emplace(name.text, type).first->second.kind != Entry::Kind::Type) {
    fail(name.place, quote(name.text) + " is already declared, and not as a type");
  }
}

void Scope::declareLocal(const Word& name, const Clause& clause, std::vector<std::string> types) {
  const bool isVariable = clause.kind == Clause::Kind::Variable;
  Symbol symbol{std::string(name.text), isVariable ? Symbol::Kind::Variable : Symbol::Kind::Fresh, std::move(types)};
  if (const auto old = levels_.back().find(name.text); old != levels_.back().end()) {
    const Symbol& first = *findSymbol(*role_, old->second.term.label());
    if (first.kind != symbol.kind || first.types != symbol.types) {
      fail(name.place, quote(name.text) + " is already declared otherwise in role " + role_->name);
    }
    return;
  }
  if (clause.kind == Clause::Kind::HashFunction) {
    // Scyther makes it a symmetric key of each run, which is neither public nor one-way.
    fail(name.place, "the hash function " + quote(name.text) + " must be declared outside the role");
  } else if (clause.kind == Clause::Kind::Constant) {
    warn(name.place, quote(name.text) + " is declared inside a role, so each run makes its own, as with 'fresh'");
  }
  if (!isVariable && std::ranges::count(symbol.types, agentType) > 0) {
    fail(name.place,
         quote(name.text) + " is a fresh Agent, but no run can make an agent; use a user type or a constant");
  }
  // The role can mention both this name and the one that it hides. No name in a file holds an underscore.
  const Entry* hidden = find(name.text);
  if (hidden != nullptr && (hidden->kind == Entry::Kind::Local || hidden->lastUser == role_)) symbol.name += "_local";
  levels_.back().emplace(name.text, Entry{Entry::Kind::Local, Term::name(symbol.name)});
  role_->symbols.push_back(std::move(symbol));
}

void Scope::declareConstant(const Word& name, const Clause& clause, std::vector<std::string> types) {
  if (clause.kind == Clause::Kind::Fresh) {
    fail(name.place, "the fresh value " + quote(name.text) + " must be declared inside a role");
  }
  const bool isHash = clause.kind == Clause::Kind::HashFunction;
  if (isHash && clause.isSecret) {
    warn(name.place, "the attacker can apply every hash function, even " + quote(name.text) + "; for a secret one, " +
                         "write 'secret " + std::string(name.text) + ": Function'");
  }
  // A second declaration speaks of the same constant: its type wins, and what was public stays so.
  Constant& constant = constantFor(name.text);
  constant.types = std::move(types);
  constant.isSecret = constant.isSecret && clause.isSecret && !isHash;
  model_.declaredAt.emplace(constant.name, name.place);
  if (!isHash) return;
  model_.functions.insert(constant.name);
  model_.hashFunctions.insert(constant.name);
}

// Protocols that declare the same name share one constant, which differs from a constant of the file by that name.
Constant& Scope::constantFor(std::string_view name) {
  const bool inProtocol = levels_.size() > 1;
  std::string label(name);
  if (constants_.contains(label) && protocolConstants_.contains(label) != inProtocol) {
    label += inProtocol ? "_protocol" : "_global";
  }
  std::vector<Constant>& constants = model_.signature.constants;
  const auto [slot, isNew] = constants_.emplace(label, constants.size());
  if (isNew) constants.push_back({.name = label, .isSecret = true});
  if (inProtocol) protocolConstants_.insert(label);
  levels_.back().insert_or_assign(name, Entry{Entry::Kind::Constant, Term::name(label)});
  return constants[slot->second];
}

Constant* Scope::constantNamed(const Term& term) {
  if (!term.is(Term::Kind::Name) || dependsOnRun(term)) return nullptr;
  const auto found = constants_.find(term.label());
  return found == constants_.end() ? nullptr : &model_.signature.constants[found->second];
}

bool Scope::dependsOnRun(const Term& term) {
  if (!term.is(Term::Kind::Name)) {
    return std::ranges::any_of(term.parts(), [&](const Term& part) { return dependsOnRun(part); });
  }
  if (role_ != nullptr) return findSymbol(*role_, term.label()) != nullptr;
  const Entry* entry = find(term.label());
  return entry != nullptr && entry->kind == Entry::Kind::Local;
}

Term Scope::resolve(const Expression& expression) {
  if (expression.kind == Expression::Kind::Name) return resolveName(expression.word);
  Term left = resolve(*expression.left);
  Term right = resolve(*expression.right);
  if (expression.kind == Expression::Kind::Pair) return Term::pair(std::move(left), std::move(right));
  if (expression.kind == Expression::Kind::Encryption) {
    checkKey(*expression.right);
  } else if (constantNamed(right) != nullptr) {
    model_.functions.insert(right.label());
  }
  return Term::encryption(std::move(left), std::move(right));
}

// Scyther holds {A}pk and pk(A) to be equal, and yet only the second has an inverse.
void Scope::checkKey(const Expression& key) {
  if (key.kind != Expression::Kind::Encryption || key.right->kind != Expression::Kind::Name) return;
  const std::string function(key.right->word.text);
  for (const auto& [one, other] : model_.signature.inverseKeyFunctions) {
    if ((function == one || function == other) && constantNamed(Term::name(function)) != nullptr) {
      fail(key.word.place, "write this key as " + function + "(...); in braces it would lose its inverse");
    }
  }
}

Term Scope::resolveName(const Word& name) {
  Entry* entry = find(name.text);
  if (entry == nullptr || entry->kind == Entry::Kind::SharedVariable) {
    if (undeclared_.insert(name.text).second) {
      const std::string cause = entry == nullptr ? " is not declared" + suggestion(name.text, namesInScope(false))
                                                 : " is a variable that all runs would share; declare it inside a role";
      fail(name.place, quote(name.text) + cause);
    }
    return Term::name(std::string(name.text));
  }
  entry->lastUser = role_;
  if (entry->kind == Entry::Kind::Type || entry->kind == Entry::Kind::Label) {
    if (constants_.emplace(entry->term.label(), model_.signature.constants.size()).second) {
      model_.signature.constants.push_back({.name = entry->term.label(), .isSecret = true});
      warn(name.place, quote(name.text) + " names a type, a label or a protocol; as a term it is a constant that the " +
                           "attacker does not know");
    }
  }
  return entry->term;
}

void Scope::fail(Place place, std::string message) {
  diagnostics_.push_back(errorAt(place, std::move(message)));
}

void Scope::warn(Place place, std::string message) {
  diagnostics_.push_back(warningAt(place, std::move(message)));
}

}  // namespace pedigree::spdl
