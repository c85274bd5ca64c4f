#include "prover/search/contents.h"

#include <algorithm>

namespace pedigree::search {

Contents::Contents(const Model& model) : model_(&model) {
  for (const Script& script : model.scripts()) {
    for (const Script::Line& line : script.steps) {
      if (line.kind == Step::Kind::Receive) findPlaces(line.term, {});
      if (line.kind == Step::Kind::Match) findPlaces(line.pattern, {.matched = line.term});
    }
  }
  const std::vector<Index> spelt = places_.empty() ? std::vector<Index>{} : model.speltOut(false);
  for (bool hasGrown = true; hasGrown;) {
    hasGrown = false;
    for (const auto& [variable, place] : places_) {
      std::set<Index> forms = forms_[variable];
      if (place.matched != none) addForms(place.path, 0, place.matched, forms);
      for (std::size_t depth = 0; depth + 1 < place.path.size(); ++depth) {
        if (model.node(place.path[depth]).kind == Node::Kind::Pair) continue;
        for (const Index origin : spelt) addForms(place.path, depth, origin, forms);
      }
      hasGrown = hasGrown || forms.size() > forms_[variable].size();
      forms_[variable] = std::move(forms);
    }
  }
}

void Contents::findPlaces(Index index, Place place) {
  const Node& node = model_->node(index);
  place.path.push_back(index);
  if (node.isOpaque()) places_.emplace(index, place);
  if (!node.isAtom()) findPlaces(node.left, place);
  if (node.hasTwoParts()) findPlaces(node.right, place);
}

// The forms of the variable at the end of `path`, given that the node at `depth` has the same value as `other`.
// If `other` is opaque and the attacker knows its value, the terms further down the path account for the variable.
void Contents::addForms(const std::vector<Index>& path, std::size_t depth, Index other, std::set<Index>& forms) const {
  const Node& theirs = model_->node(other);
  if (theirs.isOpaque()) {
    const auto known = forms_.find(other);
    if (known == forms_.end()) return;
    for (const Index form : known->second) addForms(path, depth, form, forms);
  } else if (depth + 1 == path.size()) {
    forms.insert(other);
  } else if (model_->mayUnify(path[depth], other)) {
    const bool isLeft = model_->node(path[depth]).left == path[depth + 1];
    addForms(path, depth + 1, isLeft ? theirs.left : theirs.right, forms);
  }
}

void Contents::addCarried(Index index, std::set<Index>& parts) const {
  const Node& node = model_->node(index);
  if (!parts.insert(index).second) return;
  if (node.kind == Node::Kind::Pair || node.kind == Node::Kind::Encryption) addCarried(node.left, parts);
  if (node.kind == Node::Kind::Pair) addCarried(node.right, parts);
  if (const auto known = forms_.find(index); known != forms_.end()) {
    for (const Index form : known->second) addCarried(form, parts);
  }
}

std::vector<Index> Contents::of(Index variable) const {
  // A variable that nothing binds can hold anything.
  if (!places_.contains(variable)) return {variable};
  std::set<Index> parts;
  addCarried(variable, parts);
  std::erase_if(parts, [&](Index part) { return places_.contains(part); });
  return {parts.begin(), parts.end()};
}

}  // namespace pedigree::search
