#include "prover/search/own_causes.h"

#include <algorithm>

#include "core/narration/view.h"
#include "core/protocol/usage.h"
#include "prover/search/run_claim.h"

namespace pedigree::search {
namespace {

using Cause = Correspondence::Cause;

// That one run of the cause has, with each of two claimants, what it is asked to have in common with a claimant.
Correspondence sharingOf(const Goal& goal, const Cause& cause, std::size_t number) {
  std::vector<Condition> links;
  for (const Condition& part : cause.fits.parts) {
    if (part.kind != Condition::Kind::Equal || part.operands[0].run != 0 || part.operands[1].run != number) continue;
    for (const std::size_t claimant : {0U, 1U})
      links.push_back(Condition::equal({claimant, part.operands[0].term}, {2, part.operands[1].term}));
  }
  return {.others = {{goal.role, goal.steps}},
          .premise = Condition::someRun(cause.role, cause.steps, Condition::all(links)),
          .conclusion = Condition::any({})};
}

class Injector {
 public:
  Injector(const Protocol& protocol, const Goal& goal, const Options& options, Limits& limits)
      : protocol_(protocol),
        goal_(goal),
        options_(options),
        limits_(limits),
        property_(std::get<Correspondence>(goal.property)) {}

  Finding settle(Finding all) {
    patterns_ = all.patterns;
    for (std::size_t i = 0; i < property_.causes.size() && !all.trace; ++i) {
      if (!property_.causes[i].isOwn || (all.isExhaustive && isNeverShared(i))) continue;
      const Finding twins = findTwins(property_, i, Quarry::Twins);
      if (twins.isExhaustive) continue;
      // A stronger goal that was proved on the way holds for any number of runs, so it holds up to the bound.
      all.bound = all.isExhaustive ? twins.bound : std::min(all.bound, twins.bound);
      all.isExhaustive = false;
      all.trace = twins.trace;
      if (!twins.doubt.empty()) all.doubt = "two claims may rest on one step that each is to have to itself";
    }
    all.patterns = patterns_;
    return all;
  }

 private:
  Finding counted(Finding finding) {
    patterns_ += finding.patterns;
    return finding;
  }

  // The replay checker judges a trace by the goal as it is stated.
  Finding findTwins(const Correspondence& property, std::size_t cause, Quarry quarry) {
    Goal sharing = goal_;
    sharing.property = sharingOf(goal_, property.causes[cause], cause + 1);
    const auto makeClaim = [&](Model& model) { return std::make_unique<RunClaim>(model, sharing, Quarry::Twins); };
    return counted(find(protocol_, goal_, makeClaim, quarry, options_, limits_));
  }

  [[nodiscard]] Correspondence strengthened(std::size_t cause, const std::vector<Condition>& more) const {
    Correspondence stronger = property_;
    std::ranges::copy(more, std::back_inserter(stronger.causes[cause].fits.parts));
    stronger.conclusion = allOf(stronger.causes);
    return stronger;
  }

  // From then on the other causes are chosen under the stronger goal too.
  bool adopt(const Correspondence& stronger) {
    Goal goal = goal_;
    goal.property = stronger;
    if (!counted(find(protocol_, goal, Quarry::Proof, options_, limits_)).isExhaustive) return false;
    property_ = stronger;
    return true;
  }

  // Each of these gives up quickly, whereas the hunt for an attack meets ever more twins that have other causes too.
  bool isNeverShared(std::size_t cause) {
    return isClaimantItself(cause) || findTwins(property_, cause, Quarry::Proof).isExhaustive ||
           sharesFurtherValue(cause);
  }

  bool isClaimantItself(std::size_t cause) {
    if (property_.causes[cause].role != goal_.role) return false;
    const Condition::Operand theirs{.run = cause + 1};
    return adopt(strengthened(cause, {Condition::before(theirs, {}), Condition::before({}, theirs)}));
  }

  bool sharesFurtherValue(std::size_t cause) {
    const Role& claimant = protocol_.roles[goal_.role];
    const Role& other = protocol_.roles[property_.causes[cause].role];
    const std::size_t steps = property_.causes[cause].steps;
    return std::ranges::any_of(other.symbols, [&](const Symbol& symbol) {
      const Term theirs = Term::name(symbol.name);
      const Term ours = asSeenBy(claimant, symbol.standsFor.value_or(theirs));
      const auto isHeld = [&](const std::string& name) {
        return findConstant(protocol_.signature, name) != nullptr || holdsBy(claimant, goal_.steps, Term::name(name));
      };
      if (symbol.kind == Symbol::Kind::Agent ||
          (symbol.kind != Symbol::Kind::Fresh && !holdsBy(other, steps, theirs)) ||
          !std::ranges::all_of(namesIn(ours), isHeld))
        return false;
      const Correspondence stronger = strengthened(cause, {Condition::equal({0, ours}, {cause + 1, theirs})});
      return findTwins(stronger, cause, Quarry::Proof).isExhaustive && adopt(stronger);
    });
  }

  const Protocol& protocol_;
  const Goal& goal_;
  const Options& options_;
  Limits& limits_;
  Correspondence property_;
  std::uint64_t patterns_ = 0;
};

}  // namespace

Finding withOwnCauses(const Protocol& protocol, const Goal& goal, Finding plain, const Options& options,
                      Limits& limits) {
  return Injector(protocol, goal, options, limits).settle(std::move(plain));
}

}  // namespace pedigree::search
