// Terms as SPDL writes them.
#pragma once

#include <string>

#include "core/term/term.h"

namespace pedigree::spdl {

// `spell` brackets a tuple, and `spellList` writes it bare. Names are written as they are. What SPDL has no form for
// (a text, a two-way key, a power) is written in our own notation, which is of use only in a complaint.
std::string spell(const Term& term);
std::string spellList(const Term& term);

}  // namespace pedigree::spdl
