// What SPDL's claims mean, as goals and steps of our model.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/protocol/protocol.h"

namespace pedigree::spdl {

struct Claim {
  std::string kind;  // "Secret", "Running"
  std::string label;
  std::vector<Term> arguments;
  std::string spelling;  // the arguments as the file writes them
  Place place;
};

// Puts the claim after the steps that the role has so far: as a goal, as a step (Running, NotEqual), or not at all
// (Empty, SID). The links of a Synchronisation are left to `linkLabels`. Returns what is wrong with it.
std::optional<Diagnostic> addClaim(Protocol& protocol, std::size_t role, const Claim& claim);

// Empty and SID only annotate a role for other tools.
bool isAnnotation(const Claim& claim);

}  // namespace pedigree::spdl
