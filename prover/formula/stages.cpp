#include "prover/formula/stages.h"

#include <algorithm>

namespace pedigree::search {
namespace {

// Different steps are at different stages.
bool link(Pattern& pattern, Deed one, Deed other, bool strictly) {
  return one.vertex == other.vertex ? !strictly : pattern.order().tryLink(one.vertex, other.vertex);
}

bool inOrder(Pattern& pattern, Orderings& orderings, Deed one, Deed other, bool strictly) {
  return one.vertex == other.vertex ? !strictly : orderings.allow(pattern.order(), {one.vertex, other.vertex});
}

}  // namespace

Deed deedAt(const Pattern& pattern, Index run, Index step) {
  return {pattern.vertexOf(run, step), pattern.script(run).steps[step].kind == Step::Kind::Send};
}

Stages::Stages(const Clause& clause) {
  for (const Variable& variable : clause.variables) {
    if (variable.sort == Sort::Stage) stages_.push_back({.name = variable.name});
  }
  for (Entry& one : stages_) {
    for (const Entry& other : stages_) {
      one.towards.push_back(isOrdered(clause, one.name, other.name, true)    ? Rank::Before
                            : isOrdered(clause, one.name, other.name, false) ? Rank::NotAfter
                                                                             : Rank::Unordered);
    }
    one.isReception = std::ranges::any_of(clause.premises, [&](const Formula& premise) {
      const std::optional<Literal> literal = literalIn(premise);
      return literal && literal->relation == Relation::Sees && literal->stage == one.name;
    });
  }
}

Index Stages::numberOf(const std::string& name) const {
  const auto found = std::ranges::find(stages_, name, &Entry::name);
  return found == stages_.end() ? none : static_cast<Index>(found - stages_.begin());
}

bool Stages::start(Pattern& pattern) {
  for (Index stage = 0; stage < count(); ++stage) {
    if (stages_[stage].towards[stage] == Rank::Before) return false;
    stages_[stage].end = pattern.order().addVertex();
  }
  return true;
}

bool Stages::pin(Pattern& pattern, Index stage, Deed deed) {
  Entry& entry = stages_[stage];
  if (entry.pin.vertex != none) return entry.pin.vertex == deed.vertex;
  if (entry.isReception && deed.isSend) return false;
  entry.pin = deed;
  return putBy(pattern, deed, stage) && std::ranges::all_of(stages_, [&](const Entry& earlier) {
           const Rank rank = earlier.towards[stage];
           return rank == Rank::Unordered || earlier.pin.vertex == none ||
                  link(pattern, earlier.pin, deed, rank == Rank::Before);
         });
}

bool Stages::putBy(Pattern& pattern, Deed deed, Index stage) {
  for (Index later = 0; later < count(); ++later) {
    const Rank rank = stages_[stage].towards[later];
    if (rank == Rank::Unordered) continue;
    pattern.order().link(deed.vertex, endOf(later));
    if (pinOf(later).vertex != none && !link(pattern, deed, pinOf(later), rank == Rank::Before)) return false;
  }
  return true;
}

void Stages::requireBy(Pattern& pattern, Ref term, Index stage) {
  const Index moment = pattern.order().addVertex();
  pattern.require(term, moment);
  for (Index later = 0; later < count(); ++later) {
    const Rank rank = stages_[stage].towards[later];
    if (rank == Rank::Unordered) continue;
    pattern.order().link(moment, endOf(later));
    // A send at that very stage may be what gives the attacker the term.
    const Deed pin = pinOf(later);
    if (pin.vertex != none && (rank == Rank::Before || !pin.isSend)) pattern.order().link(moment, pin.vertex);
  }
}

bool Stages::precedes(Pattern& pattern, Orderings& orderings, Deed deed, Index stage, bool strictly) const {
  if (pinOf(stage).vertex != none) return inOrder(pattern, orderings, deed, pinOf(stage), strictly);
  if (!strictly || (deed.isSend && stages_[stage].isReception))
    return orderings.allow(pattern.order(), {deed.vertex, endOf(stage)});
  for (Index earlier = 0; earlier < count(); ++earlier) {
    if (stages_[earlier].towards[stage] == Rank::Before && precedes(pattern, orderings, deed, earlier, false))
      return true;
  }
  return false;
}

bool Stages::precedes(Pattern& pattern, Orderings& orderings, Index stage, Deed deed, bool strictly) const {
  if (pinOf(stage).vertex != none) return inOrder(pattern, orderings, pinOf(stage), deed, strictly);
  for (Index later = 0; later < count(); ++later) {
    const Rank rank = stages_[stage].towards[later];
    if (rank != Rank::Unordered && pinOf(later).vertex != none &&
        inOrder(pattern, orderings, pinOf(later), deed, strictly && rank != Rank::Before))
      return true;
  }
  return orderings.allow(pattern.order(), {endOf(stage), deed.vertex});
}

bool Stages::precedes(Pattern& pattern, Orderings& orderings, const When& one, const When& other, bool strictly) const {
  if (other.isVague) {
    return std::ranges::any_of(other.after,
                               [&](Deed deed) { return precedes(pattern, orderings, one, When{.deed = deed}, false); });
  }
  if (one.stage == none && other.stage == none) return inOrder(pattern, orderings, one.deed, other.deed, strictly);
  if (one.stage == none) return precedes(pattern, orderings, one.deed, other.stage, strictly);
  if (other.stage == none) return precedes(pattern, orderings, one.stage, other.deed, strictly);
  if (stages_[one.stage].towards[other.stage] >= (strictly ? Rank::Before : Rank::NotAfter)) return true;
  return pinOf(one.stage).vertex != none && precedes(pattern, orderings, pinOf(one.stage), other.stage, strictly);
}

}  // namespace pedigree::search
