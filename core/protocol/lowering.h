// The one language of goals about traces, and the meaning of each kind of goal in it.
//
// A formula is guarded: for each run that reaches the goal with an honest cast, and all other runs that it names, the
// premise implies the conclusion. Both are conditions on events (a run's step, the attacker knows a term) and on their
// order. The search and the replay checker evaluate this language, each with its own code, and know no kind of goal.
#pragma once

#include <optional>
#include <vector>

#include "core/protocol/protocol.h"

namespace pedigree {

struct TraceFormula {
  Correspondence claim;
  std::optional<Condition> excuse;  // it says nothing of a run for which this ever comes true
  // The long-term secrets that are revealed (see reveal.h). In one execution the goal is about all the runs that have
  // the same values for them, so only those compete for a cause.
  std::vector<Term> revealed;
};

// Nothing for a goal that is not about single traces, or is a formula of one of the two logics.
std::optional<TraceFormula> lower(const Protocol& protocol, const Goal& goal);

// Without a premise, the conclusion has to be true by the time the run reaches the goal: the execution may end there.
bool isDueAtClaim(const Correspondence& claim);

// The equations between a term of the claimant and one of the cause with this index, in that order.
std::vector<Condition> linksTo(const Correspondence& claim, std::size_t cause);

}  // namespace pedigree
