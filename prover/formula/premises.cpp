#include "prover/formula/premises.h"

#include <algorithm>

#include "prover/search/holdings.h"

namespace pedigree::search {
namespace {

// Beyond this many keys the search stops asking how the agent got the next. To ask less only leaves more patterns.
constexpr Index deepestKey = 2;

}  // namespace

// The cases of one premise. Each asks for no more than the premise implies, and every execution falls under one.
class Premises::Split {
 public:
  Split(Premises& owner, Pattern& pattern, Premise premise, const std::function<void()>& explore)
      : owner_(owner),
        stages_(owner.stages_),
        pattern_(pattern),
        bindings_(pattern.bindings()),
        premise_(std::move(premise)),
        explore_(explore) {}

  void run() {
    if (premise_.relation == Relation::Possesses) {
      possession();
    } else if (premise_.relation == Relation::Sees && owner_.reception_ == Reception::Traced) {
      traced();
    } else {
      event();
    }
  }

 private:
  void attempt(const std::function<bool()>& fits) {
    const Pattern::Mark mark = pattern_.mark();
    const Deed pin = stages_.pinOf(premise_.stage);
    const std::size_t premises = owner_.premises_.size();
    const std::size_t differences = owner_.differences_.size();
    if (fits()) explore_();
    owner_.differences_.resize(differences);
    owner_.premises_.resize(premises);
    stages_.restorePin(premise_.stage, pin);
    pattern_.undo(mark);
  }

  // At each site, in each run that there is and in a new one.
  void atEach(const std::vector<Site>& sites, const std::function<bool(const Site&, Index)>& fits) {
    const Index runs = pattern_.runCount();
    for (Index run = 0; run <= runs; ++run) {
      for (const Site& site : sites) {
        if (run < runs && pattern_.runs()[run].role != site.role) continue;
        attempt([&] {
          return (run < runs || pattern_.addRun(site.role)) &&
                 (site.isOpaque || bindings_.unify(premise_.term, {site.node, run})) &&
                 pattern_.extend(run, site.steps) && fits(site, run);
        });
      }
    }
  }

  bool isRunByAgent(Index run) { return bindings_.unify(premise_.agent, {pattern_.script(run).agent, run}); }

  void event() {
    atEach(owner_.sites_.of(premise_.relation), [&](const Site& site, Index run) {
      for (const Index key : premise_.keys.empty() ? std::vector<Index>{} : site.keys) {
        const std::optional<Ref> opener = openerOf(bindings_, {key, run});
        for (const Ref cover : opener ? premise_.keys : std::vector<Ref>{})
          owner_.differences_.emplace_back(*opener, cover);
      }
      return isRunByAgent(run) && stages_.pin(pattern_, premise_.stage, deedAt(pattern_, run, site.step));
    });
  }

  void possession() {
    attempt([&] { return bindings_.makeAgent(premise_.agent, Honesty::Dishonest) && isAttackers(); });
    fromTheStart();
    const auto isOwn = [&](const Site& site, Index run) {
      return isRunByAgent(run) && stages_.putBy(pattern_, deedAt(pattern_, run, site.step), premise_.stage);
    };
    atEach(owner_.sites_.of(Relation::SaysNew), isOwn);
    if (owner_.reception_ == Reception::Traced) {
      traced();
    } else {
      atEach(owner_.sites_.of(Relation::Sees), isOwn);
    }
  }

  bool isHonest() { return bindings_.makeAgent(premise_.agent, Honesty::Honest); }

  bool isAttackers() {
    stages_.requireBy(pattern_, premise_.term, premise_.stage);
    return true;
  }

  void fromTheStart() {
    Ref term = bindings_.resolve(premise_.term);
    if (bindings_.node(term).isOwnSecret) term = bindings_.left(term);
    const Node& node = bindings_.node(term);
    if (node.isLongTermKey()) {
      attempt([&] { return isHonest() && bindings_.unify(premise_.agent, bindings_.left(term)); });
      if (node.hasTwoParts())
        attempt([&] { return isHonest() && bindings_.unify(premise_.agent, bindings_.right(term)); });
    } else if (node.kind == Node::Kind::Constant || node.is(Term::Kind::PublicKey) ||
               (bindings_.isVariable(term) && (bindings_.types(term) & (agentValue | timeValue)) != 0)) {
      attempt([&] { return isHonest(); });
    }
  }

  // Take the innermost encryption out of which the agent gets the term. If there is none, or the attacker built it, the
  // attacker had the term. Otherwise an honest role was the first to send that encryption, and the agent can open it.
  void traced() {
    attempt([&] { return isHonest() && isAttackers(); });
    atEach(owner_.sites_.enclosed(), [&](const Site& site, Index run) {
      requireOpener({site.keys.back(), run});
      return isHonest() && stages_.putBy(pattern_, deedAt(pattern_, run, site.step), premise_.stage);
    });
  }

  // A key that is made of parts need not be possessed whole.
  void requireOpener(Ref key) {
    const std::optional<Ref> opener = openerOf(bindings_, key);
    if (!opener || premise_.depth == deepestKey) return;
    if (!bindings_.node(*opener).isAtom() && !bindings_.node(*opener).isLongTermKey()) return;
    owner_.premises_.push_back({Relation::Possesses, premise_.agent, *opener, premise_.stage, {}, premise_.depth + 1});
  }

  Premises& owner_;
  Stages& stages_;
  Pattern& pattern_;
  Bindings& bindings_;
  Premise premise_;
  const std::function<void()>& explore_;
};

Premises::Premises(const Sites& sites, Stages& stages, Reception reception, std::vector<Premise> premises)
    : sites_(sites), stages_(stages), reception_(reception), premises_(std::move(premises)) {
  // Those that pin their stage come first, so that the others find the pins.
  std::ranges::stable_sort(premises_, {}, &Premise::relation);
}

void Premises::split(Pattern& pattern, const std::function<void()>& explore) {
  Split(*this, pattern, premises_[met_++], explore).run();
  --met_;
}

}  // namespace pedigree::search
