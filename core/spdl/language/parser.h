// The grammar of SPDL's clauses. A broken clause is reported and left out, and reading goes on after it.
#pragma once

#include <vector>

#include "core/spdl/language/lexer.h"
#include "core/spdl/language/options.h"
#include "core/spdl/language/syntax.h"

namespace pedigree::spdl {

// Every clause in the result stands where the language allows it. The options are read on the way, since one of
// them says how tuples nest.
Syntax parse(const std::vector<Token>& tokens, Options& options, Diagnostics& diagnostics);

}  // namespace pedigree::spdl
