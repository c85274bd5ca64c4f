// Checks that a formula uses only declared words, each with arguments of the right number and sort.
#pragma once

#include <vector>

#include "core/notation/source.h"

namespace pedigree {

// `constants` are the names that may be free. Any term may stand where an agent, nonce or key is asked for, unless it
// is known to be one of the other two.
void checkSorts(const Formula& formula, const std::vector<Declaration>& declarations,
                const std::vector<Variable>& constants, const Margin& margin, Diagnostics& diagnostics);

}  // namespace pedigree
