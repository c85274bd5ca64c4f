// The guards that goals need, read off the goals as in Sprenger and Basin, "Refining Security Protocols", section 3.4.
//
// It is advice: a protocol that follows it is proved like any other.
#pragma once

#include <string>
#include <vector>

#include "core/protocol/protocol.h"

namespace pedigree {

// The statements of a guard protocol, or of one that has no arrows yet, with the guards and checks added that its goals
// lack. The statements need not be valid. Those that were there keep their order and margins; a creation may gain
// `for`.
std::vector<Statement> withGuards(const std::vector<std::string>& roles, std::vector<Statement> statements);

// The lines that `withGuards` adds or changes; for one goal if it is named. Empty at the other levels.
std::vector<std::string> guardsMissingFrom(const Protocol& protocol, const std::string& goal = "");

}  // namespace pedigree
