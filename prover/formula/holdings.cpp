#include "prover/formula/holdings.h"

#include <algorithm>

#include "prover/formula/premises.h"

namespace pedigree::search {

void Holdings::take(Ref term) {
  term = bindings_.resolve(term);
  terms_.push_back(term);
  const Node::Kind kind = bindings_.node(term).kind;
  if (kind == Node::Kind::Encryption) sealed_.push_back(term);
  if (kind != Node::Kind::Pair) return;
  take(bindings_.left(term));
  take(bindings_.right(term));
}

void Holdings::add(Ref term) {
  take(term);
  const auto opens = [&](Ref sealed) {
    const std::optional<Ref> opener = openerOf(bindings_, bindings_.right(sealed));
    return opener && canBuild(*opener);
  };
  for (auto next = std::ranges::find_if(sealed_, opens); next != sealed_.end();
       next = std::ranges::find_if(sealed_, opens)) {
    const Ref content = bindings_.left(*next);
    sealed_.erase(next);
    take(content);
  }
}

bool Holdings::hasFromTheStart(Ref term) const {
  term = bindings_.resolve(term);
  const Node& node = bindings_.node(term);
  const auto isAgent = [&](Ref one) { return bindings_.types(bindings_.resolve(one)) == agentValue; };
  if (node.isAtom()) return node.kind == Node::Kind::Constant || isAgent(term) || bindings_.types(term) == timeValue;
  if (node.isOwnSecret) return hasFromTheStart(bindings_.left(term));
  if (node.kind == Node::Kind::PublicKey) return isAgent(bindings_.left(term));
  if (!node.isLongTermKey()) return false;
  const Ref one = bindings_.left(term);
  const Ref other = node.hasTwoParts() ? bindings_.right(term) : one;
  return isAgent(one) && isAgent(other) && (bindings_.equal(one, agent_) || bindings_.equal(other, agent_));
}

bool Holdings::canBuild(Ref term) const {
  term = bindings_.resolve(term);
  const Node& node = bindings_.node(term);
  if (hasFromTheStart(term) || std::ranges::any_of(terms_, [&](Ref held) { return bindings_.equal(held, term); }))
    return true;
  return !node.isAtom() && !node.isLongTermKey() && canBuild(bindings_.left(term)) &&
         (!node.hasTwoParts() || canBuild(bindings_.right(term)));
}

}  // namespace pedigree::search
