#include "prover/schedule/explore.h"

#include "prover/invariant/by_invariant.h"
#include "prover/search/by_search.h"

namespace pedigree {

Result byExploring(const Attempt& attempt, const Goal& goal, std::optional<Result> first) {
  Result searched = first ? std::move(*first) : bySearch(attempt, goal, attempt.options.maxRuns);
  if (searched.verdict != Verdict::Bounded || attempt.options.method || attempt.options.maxRuns) return searched;
  if (attempt.limits.areReached()) return searched;
  Result proof = byInvariant(attempt, goal);
  proof.work = searched.work += proof.work;
  if (holds(proof)) return proof;
  if (const std::vector<search::Secret> secrets = secretsByInvariant(attempt); !secrets.empty()) {
    Result pruned = bySearch(attempt, goal, std::nullopt, secrets);
    pruned.work += searched.work;
    pruned.explanation += " It was pruned by secrets that the invariant method has proved.";
    if (pruned.verdict == Verdict::Proved || pruned.attack || pruned.bound > searched.bound) return pruned;
  }
  searched.explanation += " " + proof.explanation;
  return searched;
}

}  // namespace pedigree
