#include "prover/search/truth.h"

#include <algorithm>

namespace pedigree::search {

bool Truth::isKnown(Ref term) {
  if (!known_) gatherKnowledge();
  term = bindings_.resolve(term);
  const Node& node = bindings_.node(term);
  if (node.isPublic || bindings_.types(term) == agentValue || bindings_.types(term) == timeValue) return true;
  if (std::ranges::any_of(*known_, [&](Ref other) { return bindings_.equal(term, other); })) return true;
  if (node.isAtom()) return false;
  if (!node.isLongTermKey())
    return isKnown(bindings_.left(term)) && (!node.hasTwoParts() || isKnown(bindings_.right(term)));
  const Ref one = bindings_.resolve(bindings_.left(term));
  const Ref other = node.hasTwoParts() ? bindings_.resolve(bindings_.right(term)) : one;
  return bindings_.types(one) == agentValue && bindings_.types(other) == agentValue &&
         (bindings_.honesty(one) == Honesty::Dishonest || bindings_.honesty(other) == Honesty::Dishonest);
}

// A variable that is not opaque holds an atom, which is its own inverse unless the protocol declares others.
bool Truth::opens(Ref encryption) {
  const Ref key = bindings_.resolve(bindings_.right(encryption));
  if (!bindings_.isVariable(key)) return isKnown({bindings_.node(key).inverse, key.run});
  return bindings_.types(key) != anyType && pattern_.model().protocol().signature.inverseKeys.empty() && isKnown(key);
}

void Truth::learn(Ref term) {
  term = bindings_.resolve(term);
  if (bindings_.node(term).kind == Node::Kind::Pair) {
    learn(bindings_.left(term));
    learn(bindings_.right(term));
    return;
  }
  known_->push_back(term);
  if (bindings_.node(term).kind == Node::Kind::Encryption) sealed_.push_back(term);
}

void Truth::gatherKnowledge() {
  known_.emplace();
  for (const Need& need : pattern_.needs()) {
    const bool isInTime = moment_ == none || (need.vertex != moment_ && pattern_.order().reaches(need.vertex, moment_));
    if (!need.isInverse && isInTime) learn(need.term);
  }
  if (moment_ != none) return;
  for (Index run = 0; run < pattern_.runCount(); ++run) {
    for (Index step = 0; step < pattern_.runs()[run].length; ++step) {
      const Script::Line& line = pattern_.script(run).steps[step];
      if (line.kind == Step::Kind::Send) learn({line.term, run});
    }
  }
  const auto canOpen = [&](Ref encryption) { return opens(encryption); };
  for (auto next = std::ranges::find_if(sealed_, canOpen); next != sealed_.end();
       next = std::ranges::find_if(sealed_, canOpen)) {
    const Ref content = bindings_.left(*next);
    sealed_.erase(next);
    learn(content);
  }
}

}  // namespace pedigree::search
