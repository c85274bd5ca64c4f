// An authenticity goal as a formula about the claimant's run, and the steps by which a proof gets there.
#pragma once

#include "core/theory/obligation/honesty.h"
#include "core/theory/obligation/knowledge.h"

namespace pedigree {

// The claimant's run, with a name for each action that the goal speaks of.
struct Claimant {
  const Role* role = nullptr;
  const Authenticity* authenticity = nullptr;
  RunNames own;
  std::vector<Term> actions;  // index for index those of the goal
  std::vector<Variable> constants;
};

Claimant claimantOf(const Protocol& protocol, const Goal& goal, const Authenticity& authenticity);

// There are such actions, in order; only those from `first` on count.
Formula claimFrom(const Claimant& claimant, std::size_t first);

// The claim, grown backwards from the last receive by one action at a time.
std::vector<Milestone> claimMilestones(const Claimant& claimant, const Checkpoint& checkpoint);

// The claimant was not the first to send the term that it takes as evidence.
Fact rationality(const Claimant& claimant, const TriggerTerm& trigger);

// Who first sent a term that the claimant receives, in the manner of section 5.4 of the paper.
std::vector<Milestone> originMilestones(const Claimant& claimant, const DesiredRun& run, const TriggerTerm& trigger);

}  // namespace pedigree
