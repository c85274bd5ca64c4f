// Fits a pattern to a term. The owners of a shared key stand in either order, so there may be several ways.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/term/term.h"

namespace pedigree {

// Each extension of `values` under which the pattern is the term. The names that have no value yet and that
// `isVariable` accepts get one. Powers fit as they are written, so a value that stands twice has to be in normal form.
std::vector<Substitution> match(const Term& pattern, const Term& term, const Substitution& values = {},
                                const std::function<bool(const std::string&)>& isVariable = {});

// The parts at which the way that came furthest failed.
struct Misfit {
  std::size_t progress = 0;  // the parts of the pattern that were looked at, this one included
  Term pattern;
  Term term;
  std::optional<Term> value;  // what the pattern already stands for, if it is a name
};

// For a pattern that does not match.
Misfit misfitOf(const Term& pattern, const Term& term, const Substitution& values);

}  // namespace pedigree
