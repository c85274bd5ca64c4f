#include "prover/search/bindings.h"

namespace pedigree::search {
namespace {

bool haveSameHead(const Node& one, const Node& other) {
  return one.kind == other.kind && (one.kind != Node::Kind::Hash || one.right == other.right);
}

std::uint32_t mixed(std::uint32_t value) {
  value *= 0x9E3779B1U;
  return value ^ (value >> 15U);
}

void countNode(std::size_t& size) {
  if (++size > 2 * maxTermSize) throw TermTooLarge();
}

}  // namespace

Bindings::Bindings(const Model& model) : model_(&model) {
  startRun(formulaRun, model.formulaScript());
  firstCell_[0] = static_cast<Index>(cells_.size());
}

void Bindings::startRun(Index run, const Script& script) {
  Index next = firstCell_[run];
  if (cells_.size() < next + script.slots.size()) cells_.resize(next + script.slots.size());
  for (const Index slot : script.slots) cells_[next++] = {{}, model_->node(slot).types, model_->node(slot).honesty};
  firstCell_[run + 1] = next;
}

void Bindings::undo(Mark mark) {
  for (; trail_.size() > mark.trail; trail_.pop_back()) cells_[trail_.back().first] = trail_.back().second;
  while (ambiguities_.size() > mark.ambiguities) ambiguities_.pop_back();
}

Bindings::Cell& Bindings::change(Ref variable) {
  const Index index = cellIndex(variable);
  trail_.emplace_back(index, cells_[index]);
  return cells_[index];
}

bool Bindings::equal(Ref one, Ref other) const {
  one = resolve(one);
  other = resolve(other);
  if (one == other) return true;
  const Node& head = node(one);
  if (head.isAtom()) return head.kind == Node::Kind::Constant && one.node == other.node;
  if (!haveSameHead(head, node(other))) return false;
  if (equal(left(one), left(other)) && (!head.hasTwoParts() || equal(right(one), right(other)))) return true;
  if (head.half != none) return equal(left(one), half(other)) && equal(left(other), half(one));
  return head.kind == Node::Kind::SharedKey && equal(left(one), right(other)) && equal(right(one), left(other));
}

std::uint32_t Bindings::hash(Ref term) const {
  std::size_t size = 0;
  return hash(term, size);
}

std::uint32_t Bindings::hash(Ref term, std::size_t& size) const {
  countNode(size);
  term = resolve(term);
  const Node& head = node(term);
  if (head.isAtom()) return mixed((term.node * 64) + (head.kind == Node::Kind::Constant ? 0 : term.run) + 1);
  const std::uint32_t first = hash(left(term), size);
  const std::uint32_t second = head.hasTwoParts() ? hash(right(term), size) : head.right;
  if (head.kind == Node::Kind::Power) return first + mixed(second + 1);  // The exponents may come in any order.
  const auto kind = static_cast<std::uint32_t>(head.kind);
  return mixed(first + ((head.kind == Node::Kind::SharedKey ? 1 : 31) * second) + kind);
}

bool Bindings::occurs(Ref variable, Ref term, std::size_t& size) const {
  countNode(size);
  term = resolve(term);
  const Node& head = node(term);
  if (head.isAtom()) return term == variable;
  return occurs(variable, left(term), size) || (head.hasTwoParts() && occurs(variable, right(term), size));
}

bool Bindings::narrow(Ref term, Types wantedTypes, Honesty wanted) {
  const Types common = types(term) & wantedTypes;
  const Honesty had = honesty(term);
  if (common == 0 || (wanted != Honesty::Open && had != Honesty::Open && had != wanted)) return false;
  if (isVariable(term) && (common != types(term) || (wanted != Honesty::Open && had != wanted))) {
    Cell& changed = change(term);
    changed.types = common;
    if (wanted != Honesty::Open) changed.honesty = wanted;
  }
  return true;
}

bool Bindings::bind(Ref variable, Ref value) {
  if (!narrow(value, types(variable), honesty(variable))) return false;
  if (std::size_t size = 0; !node(value).isAtom() && occurs(variable, value, size)) return false;
  change(variable).value = value;
  return true;
}

bool Bindings::makeAgent(Ref term, Honesty wanted) {
  return narrow(resolve(term), agentValue, wanted);
}

bool Bindings::unify(Ref one, Ref other) {
  while (true) {
    one = resolve(one);
    other = resolve(other);
    if (one == other) return true;
    // The younger run's variable points to the older's, which keeps chains short.
    if (isVariable(other) && (!isVariable(one) || other.run > one.run)) return bind(other, one);
    if (isVariable(one)) return bind(one, other);
    const Node& head = node(one);
    if (head.isAtom()) return head.kind == Node::Kind::Constant && one.node == other.node;
    if (!haveSameHead(head, node(other))) return false;
    if (head.kind == Node::Kind::SharedKey || head.half != none) return unifyEitherWay(one, other);
    if (!head.hasTwoParts()) return unify(left(one), left(other));
    if (!unify(left(one), left(other))) return false;
    one = right(one);
    other = right(other);
  }
}

bool Bindings::unifyParts(Ref one, Ref other, bool swapped) {
  if (!swapped) return unify(left(one), left(other)) && unify(right(one), right(other));
  if (node(one).kind == Node::Kind::SharedKey) return unify(left(one), right(other)) && unify(right(one), left(other));
  return unify(left(one), half(other)) && unify(left(other), half(one));
}

bool Bindings::unifyEitherWay(Ref one, Ref other) {
  if (equal(one, other)) return true;
  const Mark before = mark();
  const bool straight = unifyParts(one, other, false);
  undo(before);
  if (!unifyParts(one, other, true)) {
    undo(before);
    return straight && unifyParts(one, other, false);
  }
  if (straight) {
    undo(before);
    ambiguities_.emplace_back(one, other);
  }
  return true;
}

bool Bindings::fits(Ref pattern, Ref term) {
  pattern = resolve(pattern);
  term = resolve(term);
  const Node& head = node(pattern);
  if (head.kind == Node::Kind::Wildcard) {
    if ((types(term) & ~head.types) != 0) return false;
    change(pattern).value = term;
    return true;
  }
  if (head.isAtom() || head.kind == Node::Kind::SharedKey) return equal(pattern, term);
  if (head.kind == Node::Kind::Power && equal(pattern, term)) return true;
  return haveSameHead(head, node(term)) && fits(left(pattern), left(term)) &&
         (!head.hasTwoParts() || fits(right(pattern), right(term)));
}

}  // namespace pedigree::search
