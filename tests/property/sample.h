// Random protocols as RapidCheck generates them, and what the properties about verdicts share.
#pragma once

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <functional>
#include <map>
#include <ostream>
#include <string>
#include <vector>

#include "prover/schedule/prove.h"
#include "tests/property/random_protocol.h"

namespace pedigree::property {

struct Sample {
  std::string text;
};

std::ostream& operator<<(std::ostream& stream, const Sample& sample);

// How many cases of each kind a property has really decided: "proofs", "attacks".
using Tally = std::map<std::string, std::size_t>;

// A property holds of any method that answers `unknown`, so each also has to reach its floors. These are for 100 cases,
// at about half of what it decides. A costly property takes only one in so many of the cases that were asked for.
void checkProperty(const Tally& floors, const std::function<void(Tally&)>& property, int oneIn = 1);

// These are called inside a property.
Sample anyProtocol(Style style = Style::Plain, const std::string& name = "P");
Sample anyProtocolOfAnyStyle();
std::size_t anyBelow(std::size_t limit);
// Discards the case if the text has an error.
Library validLibrary(const std::string& text);
// Bounded by runs, and not by the clock, so that the answers are the same on any machine.
ProveOptions searchUpTo(std::size_t runs);
inline constexpr ProveOptions everyMethod{.timeLimit = 600, .maxRuns = 3, .jobs = 1};
// The results of the last protocol's goals. An internal error fails the property.
std::vector<Result> proveLast(const Library& library, const ProveOptions& options);

// Shows the verdict if the property fails.
void note(const Goal& goal, const Result& result);

}  // namespace pedigree::property
