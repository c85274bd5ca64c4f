#include "prover/refinement/by_refinement.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/derivation/interpretation.h"
#include "core/derivation/refinement/simulation.h"

namespace pedigree {
namespace {

Result inheritFrom(const Attempt& attempt, std::size_t edge) {
  const Protocol& child = attempt.protocol;
  const Lineage::Parent& interpretation = child.lineage.refined[edge];
  const Protocol& abstract = *attempt.protocolNamed(interpretation.protocol);
  const std::optional<std::size_t> index = counterpartIn(abstract, interpretation, attempt.goal);
  if (!index || abstract.isRequirements) return {};
  const std::string name = abstract.name + "." + abstract.goals[*index].name;
  Result result{.verdict = Verdict::Proved, .method = Method::Inherited, .lemmas = {name}};
  for (std::size_t i = 0; i < child.goals.size(); ++i) {
    const Goal& obligation = child.goals[i];
    if (std::ranges::count(obligation.refinements, edge) == 0) continue;
    if (attempt.resultOf(child, i).verdict != Verdict::Proved)
      return {.explanation =
                  fmt::format("{} is not inherited, since the obligation {} is not proved.", name, obligation.name)};
    result.lemmas.push_back(child.name + "." + obligation.name);
    result.proof.push_back(
        {"The obligation " + obligation.name + " is proved.", obligation.statement, {obligation.name}});
  }
  if (!Simulation(abstract, child, interpretation).carries(abstract.goals[*index], attempt.goal)) return {};
  if (attempt.resultOf(abstract, *index).verdict != Verdict::Proved) return {};
  result.explanation = fmt::format("It is inherited from {}, since this protocol refines {}.", name, abstract.name);
  result.proof.push_back({fmt::format("So each execution is one of {}, where the goal is proved.", abstract.name),
                          attempt.goal.statement,
                          {name}});
  return result;
}

Answer inherit(const Attempt& attempt) {
  Result result;
  for (std::size_t edge = 0; edge < attempt.protocol.lineage.refined.size() && !holds(result); ++edge) {
    Result inherited = inheritFrom(attempt, edge);
    if (holds(inherited) || result.explanation.empty()) result = std::move(inherited);
  }
  return unlessSilent(std::move(result));
}

Answer compare(const Attempt& attempt) {
  const auto* comparison = std::get_if<Comparison>(&attempt.goal.property);
  if (comparison == nullptr) {
    Result given{
        .method = Method::Comparison,
        .explanation = "Level 0 takes it as given. Each protocol that refines this one has to bring it about."};
    assume(given, {Assumption::Kind::Requirement, attempt.goal.name});
    return {std::move(given)};
  }
  if (!comparison->fault.empty()) return {Result{.method = Method::Comparison, .explanation = comparison->fault}};
  return {Result{.verdict = Verdict::Proved,
                 .method = Method::Comparison,
                 .explanation = "Each step has a counterpart that makes, takes and checks the same values."}};
}

// The simulation (core/derivation/refinement/simulation.h) has a shorter list for the two protocols, and finds a fault
// if either goes beyond it. It keeps the types of values, so no goal passes down with untyped matching.
constexpr Features supported() {
  using enum Feature;
  return {Caveats,      Guards,         Channels,        Leaks,       Timestamps,       UnseenValues,
          ReplayCaches, Marks,          ForgottenAgents, Preludes,    ReusedExponents,  OwnSecrets,
          Powers,       PartialHonesty, Excuses,         LeakingKeys, AbstractFunctions};
}

std::string whyNotCompared(Feature feature) {
  return "Refinement does not cover " + toString(feature) + ".";
}

}  // namespace

constexpr ProofMethod refinementMethod{Method::Inherited,
                                       supported() | Features{Feature::SecrecyGoal, Feature::AgreementGoal,
                                                              Feature::AuthenticityGoal, Feature::CorrespondenceGoal},
                                       inherit};
constexpr ProofMethod comparisonMethod{
    Method::Comparison,
    supported() | Features{Feature::UntypedMatching, Feature::Requirements, Feature::Equations, Feature::LargeTerms,
                           Feature::RequirementGoal, Feature::ComparisonGoal},
    compare, whyNotCompared};

}  // namespace pedigree
