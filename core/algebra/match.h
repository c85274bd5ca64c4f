// Fits a pattern to a term. The owners of a shared key stand in either order, so there may be several ways.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/term/term.h"

namespace pedigree {

// Each extension of `values` under which the pattern is the term. The names that have no value yet and that
// `isVariable` accepts get one. Powers fit as they are written, so a value that stands twice has to be in normal form.
std::vector<Substitution> match(const Term& pattern, const Term& term, const Substitution& values = {},
                                const std::function<bool(const std::string&)>& isVariable = {});

}  // namespace pedigree
