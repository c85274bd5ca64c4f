// Random protocols as RapidCheck generates them, and what the properties about verdicts share.
#pragma once

#include <gtest/gtest.h>
#include <rapidcheck.h>
#include <rapidcheck/gtest.h>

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

// These are called inside a property.
Sample anyProtocol(const std::string& name = "P", Style style = Style::Plain);
Sample anyTimedProtocol();
// Discards the case if the text has an error.
Library validLibrary(const std::string& text);
// The results of the last protocol's goals. An internal error fails the property.
std::vector<Result> proveLast(const Library& library, const ProveOptions& options);

// Shows the verdict if the property fails.
void note(const Goal& goal, const Result& result);

}  // namespace pedigree::property
