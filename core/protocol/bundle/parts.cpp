#include "core/protocol/bundle/parts.h"

#include <algorithm>

#include "core/protocol/protocol.h"
#include "core/term/own_secret.h"

namespace pedigree {
namespace {

bool leadsOn(const Term& term) {
  return term.is(Term::Kind::Pair) || term.is(Term::Kind::Encryption) ||
         (term.is(Term::Kind::Application) && !isOwnSecret(term));
}

void addParts(const Term& message, std::vector<Term>& parts) {
  parts.push_back(message);
  if (leadsOn(message)) addParts(message.left(), parts);
  if (message.is(Term::Kind::Pair)) addParts(message.right(), parts);
}

bool isAmong(const Term& item, const Term& list) {
  return std::ranges::count(items(list), item) > 0;
}

}  // namespace

std::vector<Term> partsOf(const Term& message) {
  std::vector<Term> parts;
  addParts(message, parts);
  return parts;
}

bool isPart(const Term& part, const Term& message) {
  return std::ranges::count(partsOf(message), part) > 0;
}

Term openerOf(const Term& key) {
  return inverseKey({}, key);
}

bool isExposed(const Term& part, const Term& keys, const Term& message) {
  if (part == message) return true;
  if (!leadsOn(message) || (message.is(Term::Kind::Encryption) &&
                            isAmong(isSymmetric(message) ? message.right() : openerOf(message.right()), keys)))
    return false;
  return isExposed(part, keys, message.left()) ||
         (message.is(Term::Kind::Pair) && isExposed(part, keys, message.right()));
}

std::optional<Term> ownersOf(const Term& keys) {
  std::set<Term> owners;
  for (const Term& key : items(keys)) {
    if (!isLongTermKey(key)) return std::nullopt;
    owners.insert(key.parts().begin(), key.parts().end());
  }
  return tuple({owners.begin(), owners.end()});
}

bool holdsOfTerms(Relation relation, const std::vector<Term>& terms) {
  if (relation == Relation::Among) return isAmong(terms[0], terms[1]);
  if (relation == Relation::Part) return isPart(terms[0], terms[1]);
  if (relation == Relation::Exposed) return isExposed(terms[0], terms[1], terms[2]);
  return relation == Relation::Owners && ownersOf(terms[0]) == terms[1];
}

}  // namespace pedigree
