#include "prover/formula/sites.h"

#include <algorithm>

namespace pedigree::search {

Sites::Sites(const Model& model) : model_(&model) {
  for (Index role = 0; role < model.protocol().roleNames.size(); ++role) addRole(role);
  hasHiddenParts_ = std::ranges::any_of(of(Relation::Sees), [&](const Site& site) {
    const Node& node = model.node(site.node);
    if (!node.is(Term::Kind::Encryption)) return node.isOpaque();
    const Node& key = model.node(node.right);
    return key.is(Term::Kind::PublicKey) && key.left != model.scripts()[site.role].agent;
  });
}

void Sites::walk(Site site, bool throughHashes, std::vector<Site>& parts) const {
  const Node& node = model_->node(site.node);
  parts.push_back(site);
  if (node.is(Term::Kind::Encryption)) site.keys.push_back(node.right);
  if (node.is(Term::Kind::Pair) || node.is(Term::Kind::Encryption) ||
      (throughHashes && node.is(Term::Kind::Application) && !node.isOwnSecret)) {
    site.node = node.left;
    walk(site, throughHashes, parts);
  }
  site.node = node.right;
  if (node.is(Term::Kind::Pair)) walk(site, throughHashes, parts);
}

void Sites::addRole(Index role) {
  const std::vector<Script::Line>& lines = model_->scripts()[role].steps;
  std::vector<Site> received;
  std::vector<Index> used;
  Index lastReceive = 0;
  for (Index step = 0; step < lines.size(); ++step) {
    const Site whole{role, step, step + 1, lines[step].term};
    if (lines[step].kind == Step::Kind::Send) addSend(whole, received, used);
    if (lines[step].kind == Step::Kind::Match)
      walk({role, lastReceive, step + 1, lines[step].pattern}, false, listFor(Relation::Sees));
    if (lines[step].kind != Step::Kind::Receive) continue;
    lastReceive = step;
    listFor(Relation::Receives).push_back(whole);
    walk(whole, false, listFor(Relation::Sees));
    walk(whole, true, received);
  }
}

void Sites::addSend(const Site& send, const std::vector<Site>& received, std::vector<Index>& used) {
  listFor(Relation::Sends).push_back(send);
  std::vector<Index> all;
  model_->collect(send.node, false, all);
  for (const Index node : all) {
    if (model_->node(node).kind != Node::Kind::Fresh || std::ranges::count(used, node) > 0) continue;
    used.push_back(node);
    listFor(Relation::SaysNew).push_back({send.role, send.step, send.steps, node});
  }

  // Whether the part came in under no other keys than those under which it goes out.
  const auto cameAsBare = [&](const Site& part, const std::vector<Index>& keys) {
    return std::ranges::any_of(received, [&](const Site& earlier) {
      return earlier.node == part.node &&
             std::ranges::all_of(earlier.keys, [&](Index key) { return std::ranges::count(keys, key) > 0; });
    });
  };
  std::vector<Site> parts;
  walk(send, true, parts);
  for (Site& part : parts) {
    part.isOpaque = model_->node(part.node).isOpaque();
    listFor(Relation::Says).push_back(part);
    if (std::ranges::count(received, part.node, &Site::node) == 0) listFor(Relation::Originates).push_back(part);
    if (!cameAsBare(part, part.keys)) listFor(Relation::Releases).push_back(part);
  }

  // What the role has received with no encryption around it, the attacker had.
  parts.clear();
  walk(send, false, parts);
  for (Site& part : parts) {
    part.isOpaque = model_->node(part.node).isOpaque();
    const bool cameInClear = std::ranges::any_of(of(Relation::Sees), [&](const Site& read) {
      return read.role == send.role && read.node == part.node && read.keys.empty() && read.steps == read.step + 1;
    });
    if (!part.keys.empty() && !cameInClear) enclosed_.push_back(part);
  }
}

}  // namespace pedigree::search
