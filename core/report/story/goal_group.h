// How reports and the window set the obligations of a refinement apart from the stated goals, which come first.
#pragma once

#include <string>

#include "core/protocol/protocol.h"

namespace pedigree {

// The heading under which the goal is listed. Empty for a stated one.
inline std::string groupOf(const Protocol& protocol, const Goal& goal) {
  if (!isGeneratedObligation(goal)) return "";
  return "Obligations for refining " + protocol.lineage.refined.at(goal.refinements.front()).protocol;
}

}  // namespace pedigree
