#include "prover/replay/knowledge.h"

#include <algorithm>
#include <iterator>

#include "core/term/own_secret.h"
#include "prover/replay/flaw.h"
#include "prover/replay/ground.h"

namespace pedigree::replay {

Knowledge::Knowledge(const Signature& signature, const Universe& universe)
    : signature_(signature), universe_(universe) {
  for (const Term& term : signature.compromised) {
    for (const std::string& name : namesIn(term)) {
      if (findConstant(signature, name) == nullptr) throw Flaw("the compromised name " + name + " is no constant");
    }
    learn(normalised(term));
  }
}

Knowledge::Knowledge(const Signature& signature, const Universe& universe, Term agent)
    : signature_(signature), universe_(universe), agent_(std::move(agent)) {}

void Knowledge::learn(const Term& message) {
  add(message);
  openWhatOpens();
}

void Knowledge::learnLongTermKeys() {
  keysHaveLeaked_ = true;
  openWhatOpens();
}

void Knowledge::add(const Term& message) {
  if (message.is(Term::Kind::Pair)) {
    add(message.left());
    add(message.right());
  } else if (seen_.insert(message).second && message.is(Term::Kind::Encryption)) {
    sealed_.push_back(message);
  }
}

void Knowledge::openWhatOpens() {
  const auto opens = [&](const Term& sealed) { return derives(inverseKey(signature_, sealed.right())); };
  for (auto next = std::ranges::find_if(sealed_, opens); next != sealed_.end();
       next = std::ranges::find_if(sealed_, opens)) {
    const Term body = next->left();
    sealed_.erase(next);
    add(body);
  }
}

bool Knowledge::derives(const Term& message) const {
  if (seen_.contains(message) || (message.is(Term::Kind::Application) && isOpenEnd(message.label()))) return true;
  if (sparesOwnSecrets_ && isOwnSecret(message)) return holdsLongTermKey(message.left());
  switch (message.kind()) {
    case Term::Kind::Name:
      return holdsName(message);
    case Term::Kind::Text:
    case Term::Kind::Pair:
    case Term::Kind::Encryption:
    case Term::Kind::Application:
    case Term::Kind::PublicKey:
      return std::ranges::all_of(message.parts(), [&](const Term& part) { return derives(part); });
    case Term::Kind::PrivateKey:
    case Term::Kind::SharedKey:
    case Term::Kind::DirectedKey:
      return holdsLongTermKey(message);
    case Term::Kind::Power:
      return derivesPower(message);
  }
  return false;
}

// A run has not heard of what the attacker makes up.
bool Knowledge::holdsName(const Term& name) const {
  return universe_.isPublic(name) && (!agent_ || universe_.isAgent(name) || timeNamed(name.label()) ||
                                      findConstant(signature_, name.label()) != nullptr);
}

bool Knowledge::holdsLongTermKey(const Term& key) const {
  const auto isAgent = [&](const Term& owner) { return universe_.isAgent(owner); };
  const auto isOurs = [&](const Term& owner) { return agent_ ? owner == *agent_ : universe_.isDishonestAgent(owner); };
  return std::ranges::all_of(key.parts(), isAgent) && (keysHaveLeaked_ || std::ranges::any_of(key.parts(), isOurs));
}

// A power is made from its base, or from a lower power that was seen, by applying the exponents that are missing.
bool Knowledge::derivesPower(const Term& power) const {
  const Tower wanted = towerOf(power);
  const auto leadsThere = [&](const Term& start) {
    const Tower had = towerOf(start);
    if (had.base != wanted.base || !std::ranges::includes(wanted.exponents, had.exponents)) return false;
    std::vector<Term> missing;
    std::ranges::set_difference(wanted.exponents, had.exponents, std::back_inserter(missing));
    return std::ranges::all_of(missing, [&](const Term& exponent) { return derives(exponent); });
  };
  return (derives(wanted.base) && leadsThere(wanted.base)) || std::ranges::any_of(seen_, leadsThere);
}

}  // namespace pedigree::replay
