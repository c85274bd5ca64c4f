#include "prover/refinement/by_refinement.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/derivation/interpretation.h"
#include "core/refinement/simulation.h"

namespace pedigree {
namespace {

Result inheritFrom(const Attempt& attempt, std::size_t edge) {
  const Protocol& child = attempt.protocol;
  const Lineage::Parent& interpretation = child.lineage.refined[edge];
  const Protocol& abstract = *findProtocol(attempt.library, interpretation.protocol);
  const std::optional<std::size_t> index = counterpartIn(abstract, interpretation, attempt.goal);
  if (!index || levelOf(abstract.statements) == Level::Requirements) return {};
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

}  // namespace

Result byRefinement(const Attempt& attempt) {
  Result result;
  // The simulation keeps the types of values.
  for (std::size_t edge = 0; !attempt.options.untyped && edge < attempt.protocol.lineage.refined.size(); ++edge) {
    Result inherited = inheritFrom(attempt, edge);
    if (holds(inherited)) return inherited;
    if (result.explanation.empty()) result = inherited;
  }
  return result;
}

}  // namespace pedigree
