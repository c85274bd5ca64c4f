#include "prover/search/run_claim.h"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "prover/search/conditions.h"

namespace pedigree::search {
namespace {

constexpr Index victim = 0;

Index narrowed(std::size_t value) {
  return static_cast<Index>(value);
}

// Whether `Pattern::assume` can make it true.
bool canBeAssumed(const Condition& condition) {
  using enum Condition::Kind;
  constexpr std::array kinds{All, Any, SomeRun, Equal, Dishonest, Honest, Known};
  return std::ranges::count(kinds, condition.kind) > 0 && std::ranges::all_of(condition.parts, canBeAssumed);
}

}  // namespace

RunClaim::RunClaim(Model& model, const Goal& goal, TraceFormula formula) : goal_(goal), formula_(std::move(formula)) {
  const Correspondence& claim = formula_.claim;
  if (!canBeAssumed(claim.premise)) throw std::logic_error("a premise holds what only a conclusion may");
  for (const std::string& role : honestRolesOf(model.protocol(), goal))
    honest_.push_back(model.compile(goal.role, Term::name(role)));
  for (const Term& secret : formula_.revealed) revealed_.push_back(model.compile(goal.role, secret));
  if (claim.learnt) learnt_ = model.compile(goal.role, *claim.learnt);
  if (formula_.excuse) excuse_ = model.compile(*formula_.excuse, {goal.role});
  std::vector<std::size_t> roles{goal.role};
  for (const Correspondence::Other& other : claim.others) roles.push_back(other.role);
  premise_ = model.compile(claim.premise, roles);
  conclusion_ = model.compile(claim.conclusion, roles);
}

bool RunClaim::startClaimant(Pattern& pattern) {
  const Index run = pattern.runCount();
  if (formula_.excuse) claimants_.push_back({run});
  if (!pattern.addRun(narrowed(goal_.role))) return false;
  const auto makeHonest = [&](Index agent) { return pattern.bindings().makeAgent({agent, run}, Honesty::Honest); };
  const auto share = [&](Index secret) { return pattern.bindings().unify({secret, victim}, {secret, run}); };
  return std::ranges::all_of(honest_, makeHonest) && std::ranges::all_of(revealed_, share) &&
         pattern.extend(run, narrowed(goal_.steps));
}

bool RunClaim::start(Pattern& pattern) {
  if (!startClaimant(pattern)) return false;
  for (const auto& [role, steps, isClaimant] : formula_.claim.others) {
    scope_.push_back(pattern.runCount());
    const bool isStarted = isClaimant ? startClaimant(pattern) : pattern.addRun(narrowed(role));
    if (!isStarted || !pattern.extend(scope_.back(), narrowed(steps))) return false;
  }
  if (learnt_ != none) {
    pattern.require({learnt_, victim}, none);
    moment_ = pattern.needs().back().vertex;
  }
  return pattern.assume(premise_, scope_, none);
}

bool RunClaim::isExcused(Pattern& pattern) {
  return std::ranges::any_of(claimants_, [&](Scope& run) { return Conditions(pattern, run).isForced(excuse_); });
}

bool RunClaim::holds(Pattern& pattern) {
  return Conditions(pattern, scope_, moment_).isForced(conclusion_);
}

std::vector<Ordering> RunClaim::wouldHoldWith(Pattern& pattern) {
  Conditions conditions(pattern, scope_, moment_, {.mayAssume = true});
  const bool isForced = conditions.isForced(conclusion_);
  delays_ = conditions.delays();
  return isForced ? conditions.orderings().assumed : std::vector<Ordering>{};
}

}  // namespace pedigree::search
