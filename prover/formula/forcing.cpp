#include "prover/formula/forcing.h"

#include <algorithm>

namespace pedigree::search {

using Kind = Conclusion::Kind;

Forcing::Forcing(Pattern& pattern, const Sites& sites, const Stages& stages, const Premises& premises,
                 const Conclusions& conclusions, Orderings& orderings)
    : pattern_(pattern),
      bindings_(pattern.bindings()),
      sites_(sites),
      stages_(stages),
      premises_(premises),
      conclusions_(conclusions),
      orderings_(orderings),
      whens_(conclusions.stages) {}

bool Forcing::holds() {
  return isContradictory() || meets(conclusions_.any, [] { return true; });
}

// The search is after executions in which no conclusion is true, so the terms of an equation among them differ there.
bool Forcing::isContradictory() const {
  const auto areEqual = [&](const std::pair<Ref, Ref>& terms) { return bindings_.equal(terms.first, terms.second); };
  return std::ranges::any_of(premises_.differences(), areEqual) ||
         std::ranges::any_of(conclusions_.equations, areEqual);
}

bool Forcing::differ(Ref one, Ref other) {
  if (!isClosed(one) || !isClosed(other)) return false;
  const Bindings::Mark before = bindings_.mark();
  bool canBeEqual = bindings_.unify(one, other) && !isContradictory();
  for (Index run = 0; run < pattern_.runCount(); ++run)
    canBeEqual = canBeEqual && pattern_.keepsDistinct(run, pattern_.script(run));
  bindings_.undo(before);
  return !canBeEqual;
}

bool Forcing::isClosed(Ref term) const {
  term = bindings_.resolve(term);
  const Node& node = bindings_.node(term);
  if (node.isAtom()) return node.kind != Node::Kind::Wildcard;
  return isClosed(bindings_.left(term)) && (!node.hasTwoParts() || isClosed(bindings_.right(term)));
}

bool Forcing::fitting(Ref pattern, Ref term, const Rest& rest) {
  const Bindings::Mark before = bindings_.mark();
  const bool isMet = bindings_.fits(pattern, term) && rest();
  bindings_.undo(before);
  return isMet;
}

bool Forcing::precedes(const When& one, const When& other, bool strictly) {
  return one.isKnown() && other.isKnown() && stages_.precedes(pattern_, orderings_, one, other, strictly);
}

bool Forcing::placing(Index stage, const When& when, const Rest& rest) {
  if (whens_[stage].isKnown())
    return precedes(whens_[stage], when, false) && precedes(when, whens_[stage], false) && rest();
  whens_[stage] = when;
  const bool isMet = rest();
  whens_[stage] = {};
  return isMet;
}

bool Forcing::meets(const Conclusion& conclusion, const Rest& rest) {
  const std::vector<Ref>& terms = conclusion.terms;
  const std::size_t assumed = orderings_.assumed.size();
  const bool isMet = [&] {
    switch (conclusion.kind) {
      case Kind::All:
        return meetsFrom(conclusion, 0, rest);
      case Kind::Any:
        return std::ranges::any_of(conclusion.parts, [&](const Conclusion& part) { return meets(part, rest); });
      case Kind::Equal:
        return isClosed(terms[1]) ? fitting(terms[0], terms[1], rest)
                                  : isClosed(terms[0]) && fitting(terms[1], terms[0], rest);
      case Kind::Differ:
        return differ(terms[0], terms[1]) && rest();
      case Kind::Dishonest:
        return bindings_.honesty(bindings_.resolve(terms[0])) == Honesty::Dishonest && rest();
      default:
        return meetsAtom(conclusion, rest);
    }
  }();
  if (!isMet) orderings_.assumed.resize(assumed);
  return isMet;
}

bool Forcing::meetsFrom(const Conclusion& all, std::size_t next, const Rest& rest) {
  return next == all.parts.size() ? rest() : meets(all.parts[next], [&] { return meetsFrom(all, next + 1, rest); });
}

bool Forcing::meetsAtom(const Conclusion& atom, const Rest& rest) {
  switch (atom.relation) {
    case Relation::Honest:
      return bindings_.honesty(bindings_.resolve(atom.terms[0])) == Honesty::Honest && rest();
    case Relation::Before:
    case Relation::NotAfter:
      return precedes(whens_[atom.stages[0]], whens_[atom.stages[1]], atom.relation == Relation::Before) && rest();
    case Relation::Possesses:
      return isPossessed(atom, rest);
    case Relation::Sees:
      return repeatsPremise(atom, rest) || isSeen(atom, rest);
    default:
      return isEvent(atom.relation) && atom.relation != Relation::Releases &&
             (repeatsPremise(atom, rest) || happens(atom, rest));
  }
}

bool Forcing::repeatsPremise(const Conclusion& atom, const Rest& rest) {
  return std::ranges::any_of(premises_.all(), [&](const Premise& premise) {
    const bool impliesIt = premise.relation == atom.relation ||
                           (premise.relation == Relation::Originates && atom.relation == Relation::Says);
    return impliesIt && fitting(atom.terms[0], premise.agent, [&] {
             return fitting(atom.terms[1], premise.term,
                            [&] { return placing(atom.stages[0], {.stage = premise.stage}, rest); });
           });
  });
}

// Nobody has a fresh value, or anything made of it, before its first send. With leaks that is not so.
std::vector<Deed> Forcing::firstSendsIn(Ref term) const {
  term = bindings_.resolve(term);
  const Node& node = bindings_.node(term);
  std::vector<Deed> sends;
  if (hasDisclosures(pattern_.model().protocol())) return sends;
  if (!node.isAtom()) sends = firstSendsIn(bindings_.left(term));
  if (node.hasTwoParts()) std::ranges::copy(firstSendsIn(bindings_.right(term)), std::back_inserter(sends));
  for (const Site& site : sites_.of(Relation::SaysNew)) {
    if (site.node == term.node && site.step < pattern_.runs()[term.run].length)
      sends.push_back(deedAt(pattern_, term.run, site.step));
  }
  return sends;
}

// A role builds all that it sends from what its agent possesses. That the agent has not received the term in any run is
// sure only where the term is sent for the first time.
bool Forcing::happens(const Conclusion& event, const Rest& rest) {
  for (Index run = 0; run < pattern_.runCount(); ++run) {
    for (const Site& site : sites_.of(event.relation)) {
      if (site.role != pattern_.runs()[run].role || site.steps > pattern_.runs()[run].length) continue;
      const Deed deed = deedAt(pattern_, run, site.step);
      const Ref term{site.node, run};
      if (event.relation == Relation::Originates &&
          std::ranges::count(firstSendsIn(term), deed.vertex, &Deed::vertex) == 0)
        continue;
      const auto atThatStep = [&] { return placing(event.stages[0], {.deed = deed}, rest); };
      if (fitting(event.terms[0], agentOf(run), [&] { return fitting(event.terms[1], term, atThatStep); })) return true;
    }
  }
  return false;
}

Holdings Forcing::holdingsOf(Ref agent, const When& when) {
  Holdings holdings(bindings_, agent);
  for (const Premise& premise : premises_.all()) {
    const bool isHeld = premise.relation >= Relation::Sees || premise.relation == Relation::Receives;
    if (isHeld && bindings_.equal(agent, premise.agent) && precedes({.stage = premise.stage}, when, false))
      holdings.add(premise.term);
  }
  for (Index run = 0; run < pattern_.runCount(); ++run) {
    if (!bindings_.equal(agent, agentOf(run))) continue;
    for (const Relation source : {Relation::SaysNew, Relation::Receives}) {
      for (const Site& site : sites_.of(source)) {
        if (site.role == pattern_.runs()[run].role && site.steps <= pattern_.runs()[run].length &&
            precedes({.deed = deedAt(pattern_, run, site.step)}, when, false))
          holdings.add({site.node, run});
      }
    }
  }
  return holdings;
}

// What an agent possesses, and neither started with nor made, it has seen by then. With leaks that is not so: it can
// first possess a term when it makes the key that opens it.
bool Forcing::isSeen(const Conclusion& seeing, const Rest& rest) {
  if (whens_[seeing.stages[0]].isKnown() || hasDisclosures(pattern_.model().protocol())) return false;
  const auto seesBy = [&](Ref agent, Deed deed) {
    const Holdings holdings = holdingsOf(agent, {.deed = deed});
    return std::ranges::any_of(holdings.terms(), [&](Ref term) {
      const Node& node = bindings_.node(term);
      const bool isReceived = node.is(Term::Kind::Pair) || node.is(Term::Kind::Encryption) ||
                              (node.is(Term::Kind::Application) && !node.isOwnSecret) ||
                              (node.kind == Node::Kind::Fresh && differ(agent, agentOf(term.run)));
      return isReceived && fitting(seeing.terms[1], term, [&] {
               return placing(seeing.stages[0], {.deed = deed, .isVague = true, .after = firstSendsIn(term)}, rest);
             });
    });
  };
  for (Index run = 0; run < pattern_.runCount(); ++run) {
    for (const Site& site : sites_.of(Relation::Receives)) {
      if (site.role != pattern_.runs()[run].role || site.steps > pattern_.runs()[run].length) continue;
      if (fitting(seeing.terms[0], agentOf(run),
                  [&] { return seesBy(agentOf(run), deedAt(pattern_, run, site.step)); }))
        return true;
    }
  }
  return false;
}

bool Forcing::isPossessedBy(Ref agent, Ref term, const When& when, const Rest& rest) {
  const Holdings holdings = holdingsOf(agent, when);
  if (isClosed(term) && holdings.hasFromTheStart(term) && rest()) return true;
  if (std::ranges::any_of(holdings.terms(), [&](Ref held) { return fitting(term, held, rest); })) return true;
  if (bindings_.honesty(bindings_.resolve(agent)) != Honesty::Dishonest || when.isVague || !isClosed(term))
    return false;
  const Index moment = when.stage == none ? when.deed.vertex : stages_.endOf(when.stage);
  return attackersHoldings(pattern_, moment).canBuild(term) && rest();
}

bool Forcing::isPossessed(const Conclusion& possession, const Rest& rest) {
  const Index stage = possession.stages[0];
  if (!whens_[stage].isKnown()) {
    // Any stage will do, so try those of the clause and those of the steps.
    std::vector<When> stages;
    std::ranges::copy_if(conclusions_.stages, std::back_inserter(stages), &When::isKnown);
    for (Index run = 0; run < pattern_.runCount(); ++run) {
      for (const Relation kind : {Relation::Sends, Relation::Receives}) {
        for (const Site& site : sites_.of(kind)) {
          if (site.role == pattern_.runs()[run].role && site.steps <= pattern_.runs()[run].length)
            stages.push_back({.deed = deedAt(pattern_, run, site.step)});
        }
      }
    }
    return std::ranges::any_of(
        stages, [&](const When& when) { return placing(stage, when, [&] { return isPossessed(possession, rest); }); });
  }
  const When when = whens_[stage];
  const Ref agent = possession.terms[0];
  const auto isHeld = [&] { return isPossessedBy(agent, possession.terms[1], when, rest); };
  if (isClosed(agent)) return isHeld();
  for (Index run = 0; run < pattern_.runCount(); ++run) {
    if (fitting(agent, agentOf(run), isHeld)) return true;
  }
  return fitting(agent, conclusions_.attacker, isHeld);
}

}  // namespace pedigree::search
