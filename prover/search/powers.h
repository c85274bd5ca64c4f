// How the attacker builds a power, given that any number of exponents commute.
//
// It has some lower term, and raises that to exponents that it knows. So it applies one of the exponents that the
// pattern shows; or else all those that it applies are inside a base Z that is still a variable. Then Z^x comes from a
// power W^x that it has taken out of a message, and Z is W raised further. How much further is left open, as a
// constraint, until Z or W gets a value. So no bound is put on the number of the attacker's exponents.
#pragma once

#include <functional>

#include "prover/search/pattern.h"

namespace pedigree::search {

// Of a need with such a constraint: whether it only asks that a variable be raised from its root.
bool isSolved(Pattern& pattern, const Need& need);

// For an open need, the ways to build its power; for one with a constraint, the ways to take a step in solving it.
// Every execution falls under one of them, unless the power is taken out of a message as it stands.
std::vector<Index> powerChoices(Pattern& pattern, const Need& need, const std::function<bool(Ref)>& isOutOfReach);
bool applyPowerChoice(Pattern& pattern, Index need, Index choice);

}  // namespace pedigree::search
