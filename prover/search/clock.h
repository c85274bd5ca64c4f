// What a pattern's timestamps, checks and order say about the clock: a system of difference constraints.
//
// A lifetime stands for any positive length of time. The constraints with one lifetime can be scaled, so if they have
// no solution for one length they have none for any. That is all that is used to drop a pattern.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "prover/search/pattern.h"

namespace pedigree::search {

// At least the lifetime passes from one vertex to the other.
struct Delay {
  Index from = none;
  Index to = none;
  Index lifetime = none;
};

// False only if no execution of the pattern has these delays, whatever the lifetimes are.
bool mayKeepTime(Pattern& pattern, const std::vector<Delay>& delays = {});

struct Timetable {
  std::vector<std::int64_t> lifetimes;
  std::vector<std::pair<Index, std::int64_t>> vertices;  // those at which the time matters
  std::vector<std::pair<Ref, std::int64_t>> values;      // each variable for a time; they differ where they can
};

// Nothing if none of the lengths that it tries for the lifetimes has a solution.
std::optional<Timetable> timetableOf(Pattern& pattern, const std::vector<Delay>& delays);

}  // namespace pedigree::search
