// An equation such as open(key, ad, aead(key, ad, m)) = m, and the ways in which it takes messages apart.
//
// The supported class is the subterm-convergent one (Abadi and Cortier, "Deciding Knowledge in Security Protocols under
// Equational Theories"), with one argument that holds all the variables. Deduction then never has to guess a value.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/term/term.h"

namespace pedigree {

// Every name in its terms is a variable.
struct Equation {
  std::string destructor;
  std::vector<Term> arguments;
  Term result;
};

// Whoever has a message of the form `sealed`, and the keys, sees that it has that form and gets the content.
// The variables of the keys and of the content are among those of `sealed`.
struct Opening {
  Term sealed;
  std::vector<Term> keys;
  std::optional<Term> content;  // nothing for a mere check, as of a detached signature
};

struct Unsupported {
  std::string reason;
};

// One for the argument that holds all the variables, and one for each function on the way from there to the result,
// since anybody can apply the functions around it. `declared` are the functions that an equation may open.
std::variant<std::vector<Opening>, Unsupported> openingsOf(const Equation& equation,
                                                           const std::vector<std::string>& declared);

}  // namespace pedigree
