#include "core/protocol/protocol.h"

#include <algorithm>
#include "core/term/channel.h"

namespace pedigree {
namespace {

std::optional<Term> counterpart(const std::vector<std::pair<std::string, std::string>>& pairs, const Term& name) {
  if (!name.is(Term::Kind::Name)) return std::nullopt;
  for (const auto& [one, other] : pairs) {
    if (one == name.label()) return Term::name(other);
    if (other == name.label()) return Term::name(one);
  }
  return std::nullopt;
}

}  // namespace

const Constant* findConstant(const Signature& signature, const std::string& name) {
  const auto found = std::ranges::find(signature.constants, name, &Constant::name);
  return found == signature.constants.end() ? nullptr : &*found;
}

Term inverseKey(const Signature& signature, const Term& key) {
  if (key.is(Term::Kind::PublicKey)) return Term::privateKey(key.left());
  if (key.is(Term::Kind::PrivateKey)) return Term::publicKey(key.left());
  if (key.is(Term::Kind::Application))
    return Term::application(otherEndOf(key.label()).value_or(key.label()), key.left());
  if (key.is(Term::Kind::Encryption)) {
    if (const auto function = counterpart(signature.inverseKeyFunctions, key.right())) {
      return Term::encryption(key.left(), *function);
    }
  }
  return counterpart(signature.inverseKeys, key).value_or(key);
}

bool hasDisclosures(const Protocol& protocol) {
  return std::ranges::any_of(protocol.roles,
                             [](const Role& role) { return role.disclosure != Role::Disclosure::None; });
}

bool isOwnRole(const Protocol& protocol, std::size_t role) {
  return role < protocol.roleNames.size() || protocol.roles[role].isPrelude;
}

const std::vector<std::string>& honestRolesOf(const Protocol& protocol, const Goal& goal) {
  return goal.honest.empty() ? protocol.roles[goal.role].cast : goal.honest;
}

std::string roleOf(const Protocol& protocol, const Goal& goal) {
  const bool hasNone = isFormula(goal) || std::holds_alternative<Comparison>(goal.property);
  return hasNone ? "" : protocol.roles[goal.role].name;
}

Substitution abbreviationsOf(const std::vector<Statement>& statements) {
  Substitution values;
  for (const Abbreviation& let : statementsOf<Abbreviation>(statements))
    values.emplace(let.name, substitute(let.value, values));
  return values;
}

}  // namespace pedigree
