// One concrete execution of a pattern whose needs are all met.
#pragma once

#include "core/protocol/trace.h"
#include "prover/search/clock.h"

namespace pedigree::search {

// Fewer agents make a clearer story, but two agents who become one can make a goal true or break a constraint.
enum class Casting : std::uint8_t {
  Smallest,     // an agent whom nothing fixes is the one whom the victim has in that role, and there is one Eve
  OneAttacker,  // there is one Eve
  AllDifferent,
};

// Each variable without a value gets an agent, or a value that the attacker makes up.
Trace exampleOf(Pattern& pattern, const Timetable& timetable, Casting casting);

// A name for an honest agent who plays this role, unlike those taken.
std::string agentName(const std::string& role, const std::set<std::string>& taken);

}  // namespace pedigree::search
