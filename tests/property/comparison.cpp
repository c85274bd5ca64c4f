#include "tests/property/comparison.h"

#include <algorithm>

#include "core/protocol/usage.h"
#include "core/result/story.h"
#include "prover/replay/replay.h"
#include "tests/property/enumeration.h"
#include "tests/property/meaning.h"

namespace pedigree::property {

void compare(const Protocol& protocol, const Goal& goal, const Result& result, std::size_t runs, std::size_t budget,
             Tally& tally) {
  note(goal, result);
  // With an attack in hand, the questions left are whether the enumeration sees it too and whether a smaller one
  // exists.
  const std::size_t searchRuns = result.attack ? result.attack->runs.size() : runs;
  const Enumeration forward = enumerate(protocol, goal, std::min(runs, searchRuns), budget);
  if (forward.reachesGoal) RC_ASSERT(result.verdict != Verdict::Vacuous);
  if (result.verdict == Verdict::Proved && forward.reachesGoal && forward.runsExhausted >= 2) ++tally["proofs"];
  if (forward.attack) {
    RC_LOG() << toText(tellAttack(protocol, goal, *forward.attack));
    RC_ASSERT(!flawInAttack(protocol, goal, *forward.attack));
    RC_ASSERT(result.verdict == Verdict::Attack);
    RC_ASSERT(runsOfAgents(protocol, result.attack.value()) <= runsOfAgents(protocol, *forward.attack));
    ++tally["attacks"];
  }
  if (result.verdict != Verdict::Attack) return;
  RC_LOG() << toText(tellAttack(protocol, goal, result.attack.value()));
  RC_ASSERT(!flawInAttack(protocol, goal, *result.attack));
  RC_ASSERT(breaksGoal(protocol, goal, *result.attack));
  if (searchRuns <= forward.runsExhausted && isWithinEnumeration(protocol, goal, *result.attack))
    RC_ASSERT(forward.attack.has_value());
}

}  // namespace pedigree::property
