// What one step of a derivation did to the goals: which were gained, kept or lost.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/derivation/library.h"
#include "core/result/result.h"

namespace pedigree {

struct GoalChange {
  enum class Kind : std::uint8_t {
    Gained,  // proved in the child, and in no parent
    Kept,    // proved in a parent and in the child, or conditional in both
    Lost,    // proved or conditional in a parent, and less than that in the child
  };

  Kind kind = Kind::Kept;
  std::size_t goal = 0;  // an index into the child's goals
  std::string parent;    // the parent that has this goal, if one does
};

// The verdict of a protocol's goal, if it is known.
using VerdictLookup = std::function<std::optional<Verdict>(const Protocol&, std::size_t goal)>;

// In the order of the child's goals. One that holds nowhere, or that lacks a verdict on either side, is left out.
std::vector<GoalChange> progressOf(const Library& library, const Protocol& child, const VerdictLookup& verdictOf);

std::string toString(GoalChange::Kind kind);  // "gained"

}  // namespace pedigree
