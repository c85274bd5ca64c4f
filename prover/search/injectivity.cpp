#include "prover/search/injectivity.h"

#include <algorithm>
#include <iterator>

#include "core/protocol/seen.h"
#include "core/protocol/usage.h"
#include "prover/search/run_claim.h"

namespace pedigree::search {
namespace {

using Cause = Correspondence::Cause;

// The claimant becomes run `claimant`, and each later run moves up by `offset`.
Condition renumbered(Condition condition, std::size_t claimant, std::size_t offset) {
  for (Condition::Operand& operand : condition.operands)
    operand.run = operand.run == 0 ? claimant : operand.run + offset;
  for (Condition& part : condition.parts) part = renumbered(std::move(part), claimant, offset);
  return condition;
}

// That runs 0 and 1 both have their causes, and share none that is to be their own.
Condition haveOwnCauses(const std::vector<Cause>& causes) {
  std::vector<Cause> both;
  for (const std::size_t claimant : {0U, 1U}) {
    const std::size_t offset = 1 + (claimant * causes.size());
    for (std::size_t i = 0; i < causes.size(); ++i) {
      Cause& cause = both.emplace_back(causes[i]);
      cause.fits = renumbered(cause.fits, claimant, offset);
      if (claimant == 1 && cause.isOwn)
        cause.fits = Condition::all({Condition::different(i + 2, i + 1 + offset), cause.fits});
    }
  }
  return allOf(both);
}

class Injector {
 public:
  Injector(const Protocol& protocol, const Goal& goal, const TraceFormula& formula, Options options, Limits& limits)
      : protocol_(protocol),
        goal_(goal),
        claimant_(protocol.roles[goal.role]),
        options_(std::move(options)),
        limits_(limits),
        formula_(formula),
        proved_(formula_.claim) {}

  Finding settle() {
    Finding all = searchPlainGoal();
    for (std::size_t cause = 0; cause < proved_.causes.size(); ++cause) {
      if (!proved_.causes[cause].isOwn || isLinkedByOwnValue(cause)) continue;
      if (all.trace) {
        shorten(all, cause);
      } else if (!all.isExhaustive || !isNeverShared(cause)) {
        narrow(all, findTwins(cause));
      }
    }
    all.patterns = patterns_;
    return all;
  }

 private:
  // The replay checker judges a trace by the goal as it is stated.
  Finding search(const Correspondence& claim, Quarry quarry) {
    const auto makeClaim = [&](Model& model) {
      return std::make_unique<RunClaim>(model, goal_, TraceFormula{claim, formula_.excuse, formula_.revealed});
    };
    Finding finding = find(protocol_, goal_, makeClaim, quarry, options_, limits_);
    patterns_ += finding.patterns;
    return finding;
  }

  // A search that does not close spends its whole budget, so a short replay is looked for before it goes that far.
  Finding searchPlainGoal() {
    if (options_.maxRuns || std::ranges::none_of(proved_.causes, &Cause::isOwn)) return search(proved_, Quarry::Attack);
    options_.maxRuns = usualRuns;
    Finding shallow = search(proved_, Quarry::Attack);
    for (std::size_t cause = 0; cause < proved_.causes.size() && !shallow.isExhaustive && !shallow.trace; ++cause) {
      if (proved_.causes[cause].isOwn && !isLinkedByOwnValue(cause)) shallow.trace = findTwins(cause).trace;
    }
    options_.maxRuns.reset();
    if (shallow.isExhaustive || shallow.trace) return shallow;
    Finding deep = search(proved_, Quarry::Attack);
    if (deep.doubt.empty()) deep.bound = std::max(deep.bound, shallow.bound);
    return deep;
  }

  // Two claims that could rest on one run of the cause, and do not have enough causes between them.
  Finding findTwins(std::size_t cause) {
    Correspondence twins{.others = {{goal_.role, goal_.steps, true}},
                         .conclusion = haveOwnCauses(formula_.claim.causes)};
    for (const Condition& link : linksTo(proved_, cause))
      twins.premise.parts.push_back(Condition::equal({0, link.operands[0].term}, {1, link.operands[0].term}));
    return search(twins, Quarry::Attack);
  }

  // A replay needs two claimants and one cause, which can be fewer runs than an attack on the plain goal.
  void shorten(Finding& attack, std::size_t cause) {
    const std::size_t runs = attack.trace ? runsOfAgents(protocol_, *attack.trace) : 0;
    if (runs <= 3) return;
    options_.maxRuns = runs - 1;
    if (Finding twins = findTwins(cause); twins.trace) attack.trace = std::move(twins.trace);
  }

  // A stronger goal that was proved on the way holds for any number of runs, so it holds up to the bound.
  void narrow(Finding& all, const Finding& twins) const {
    if (twins.isExhaustive && !twins.goalEverHeld) return;
    std::size_t bound = twins.isExhaustive ? SIZE_MAX : twins.bound;
    // That each two claims have two causes does not give each three of them three. They and two causes make five runs,
    // unless a claimant can be a cause.
    const auto isOfClaimant = [&](const Cause& cause) { return cause.isOwn && cause.role == goal_.role; };
    if (twins.goalEverHeld)
      bound = std::min<std::size_t>(bound, std::ranges::any_of(proved_.causes, isOfClaimant) ? 2 : 4);
    all.bound = all.isExhaustive ? bound : std::min(all.bound, bound);
    all.isExhaustive = false;
    all.trace = twins.trace;
    if (!twins.doubt.empty()) all.doubt = twins.doubt;
  }

  // No two runs have the same value, so no cause can share it with both.
  [[nodiscard]] bool isLinkedByOwnValue(std::size_t cause) const {
    return std::ranges::any_of(linksTo(proved_, cause),
                               [&](const Condition& link) { return isUniqueToRun(claimant_, link.operands[0].term); });
  }

  // Each of these gives up at the first pattern that it cannot rule out.
  bool isNeverShared(std::size_t cause) {
    const std::vector<Condition> further = furtherLinks(cause);
    const auto isOwn = [&](const Condition& link) { return isUniqueToRun(claimant_, link.operands[0].term); };
    const auto givesOwnValue = [&](const Condition& link) { return isOwn(link) && adopt(strengthened(cause, {link})); };
    const auto setsClaimsApart = [&](const Condition& link) {
      const Correspondence stronger = strengthened(cause, {link});
      return !isOwn(link) && fitsOneClaimAtMost(stronger, cause) && adopt(stronger);
    };
    return isClaimantItself(cause) || std::ranges::any_of(further, givesOwnValue) ||
           fitsOneClaimAtMost(proved_, cause) || std::ranges::any_of(further, setsClaimsApart);
  }

  bool fitsOneClaimAtMost(const Correspondence& claim, std::size_t cause) {
    Condition fitsBoth;
    for (const Condition& link : linksTo(claim, cause)) {
      for (const std::size_t claimant : {0U, 1U})
        fitsBoth.parts.push_back(Condition::equal({claimant, link.operands[0].term}, {2, link.operands[1].term}));
    }
    const Correspondence shared{
        .others = {{goal_.role, goal_.steps, true}},
        .premise = Condition::someRun(claim.causes[cause].role, claim.causes[cause].steps, fitsBoth),
        .conclusion = Condition::any({})};
    return search(shared, Quarry::Proof).isExhaustive;
  }

  bool isClaimantItself(std::size_t cause) {
    if (proved_.causes[cause].role != goal_.role) return false;
    const Condition::Operand theirs{.run = cause + 1};
    return adopt(strengthened(cause, {Condition::before(theirs, {}), Condition::before({}, theirs)}));
  }

  // One for each value that both the cause and the claimant hold.
  [[nodiscard]] std::vector<Condition> furtherLinks(std::size_t cause) const {
    const auto holds = [&](const Role& role, std::size_t steps, const std::string& name) {
      const Symbol* symbol = findSymbol(role, name);
      if (symbol == nullptr) return findConstant(protocol_.signature, name) != nullptr;
      return symbol->kind == Symbol::Kind::Agent || symbol->kind == Symbol::Kind::Fresh ||
             holdsBy(role, steps, Term::name(name));
    };
    const Role& other = protocol_.roles[proved_.causes[cause].role];
    std::vector<Condition> links;
    for (const Symbol& symbol : other.symbols) {
      const Term theirs = Term::name(symbol.name);
      const Term ours = asSeenBy(claimant_, symbol.standsFor.value_or(theirs));
      if (symbol.kind != Symbol::Kind::Agent && holds(other, proved_.causes[cause].steps, symbol.name) &&
          std::ranges::all_of(namesIn(ours),
                              [&](const std::string& name) { return holds(claimant_, goal_.steps, name); }))
        links.push_back(Condition::equal({0, ours}, {cause + 1, theirs}));
    }
    return links;
  }

  [[nodiscard]] Correspondence strengthened(std::size_t cause, const std::vector<Condition>& more) const {
    Correspondence stronger = proved_;
    Condition& fits = stronger.causes[cause].fits;
    if (fits.kind != Condition::Kind::All) fits = Condition::all({fits});
    std::ranges::copy(more, std::back_inserter(fits.parts));
    stronger.conclusion = allOf(stronger.causes);
    return stronger;
  }

  // From then on the other causes are chosen under the stronger goal too.
  bool adopt(const Correspondence& stronger) {
    if (!search(stronger, Quarry::Proof).isExhaustive) return false;
    proved_ = stronger;
    return true;
  }

  const Protocol& protocol_;
  const Goal& goal_;
  const Role& claimant_;
  Options options_;
  Limits& limits_;
  const TraceFormula& formula_;
  Correspondence proved_;  // the claim, or a stronger one that has been proved
  std::uint64_t patterns_ = 0;
};

}  // namespace

Finding findAttack(const Protocol& protocol, const Goal& goal, const Options& options, Limits& limits) {
  const std::optional<TraceFormula> formula = lower(protocol, goal);
  if (!formula) return {.doubt = "the search does not take this kind of goal"};
  return Injector(protocol, goal, *formula, options, limits).settle();
}

}  // namespace pedigree::search
