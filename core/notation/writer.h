// Writes the .pdg notation. Reading the result gives the same source, comments and blank lines included.
#pragma once

#include <string>

#include "core/notation/source.h"

namespace pedigree {

// Whole lines, with their comments.
std::string write(const Source& source);
std::string write(const Item& item);

// One phrase, without comments.
std::string toString(const Statement& statement);
std::string toString(const Derivation& derivation);
std::string toString(const StatedGoal& goal);  // "A keeps x secret"
std::string toString(const StatedStep& step);

std::string arrowOf(const Message& message);  // "*->"
std::string labelOf(const Message& message);  // what follows the colon

}  // namespace pedigree
