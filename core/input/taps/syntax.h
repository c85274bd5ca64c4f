// A .taps file as it is written. Definitions are written out; history predicates have no arguments yet.
#pragma once

#include <string_view>

#include "core/protocol/transitions.h"

namespace pedigree::taps {

// An import is an atom of this predicate. Its terms are the two ends of each link in turn, and its part is its body.
inline constexpr const char* importPredicate = "[I]";

template <typename Content>
struct Placed {
  Content content;
  Place place;
  std::string text;  // as written, on one line
};

struct Syntax {
  std::string name;
  Place place;
  std::vector<Placed<Transition>> transitions;
  std::vector<Placed<Formula>> axioms;
  std::vector<std::string> injective;
  std::vector<std::string> hashes;
  std::vector<Placed<std::pair<std::string, Formula>>> labels;
  std::vector<Placed<Formula>> goals;
  std::set<std::string> constants;
};

// It stops at the first error.
std::optional<Syntax> parse(std::string_view text, Diagnostics& diagnostics);

}  // namespace pedigree::taps
