// Imports (Cohen, section 3): a formula about another context, tied to this one by equations.
#pragma once

#include <set>
#include <string>
#include <utility>
#include <vector>

#include "core/logic/formula.h"

namespace pedigree {

struct Context {
  std::vector<std::pair<Term, Term>> links;  // a term of this context, and the term of the other that equals it
  Formula body;
  std::set<std::string> variables;  // of the other context; any other name means the same in both
  std::set<std::string> atoms;      // those of them that hold no compound term
};

// There are values of the variables that make the links and the body true. Equations between terms that are built the
// same way are solved by matching, and the result is `false` where they cannot hold. `hashes` are injective functions.
Formula imported(const Context& other, const std::set<std::string>& hashes);

// Whether the terms are built in different ways, whatever their names stand for. An import that links them is `false`,
// and this tells so without the cost of its context.
bool clash(const Term& one, const Term& other, const std::set<std::string>& hashes);

// An import where each of the `shared` variables is linked to itself.
Formula importedOver(const std::vector<std::string>& shared, const Formula& body,
                     const std::set<std::string>& constants);

// Holds for all values of its free names other than `constants`.
Formula closure(const Formula& formula, const std::set<std::string>& constants,
                std::vector<std::vector<Term>> patterns = {});

bool isFalse(const Formula& formula);

}  // namespace pedigree
