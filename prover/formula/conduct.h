// What the drawing has a role do, as a formula. A proof may use it of an agent once it has shown it.
#pragma once

#include <string>
#include <vector>

#include "core/protocol/protocol.h"
#include "prover/formula/clause.h"

namespace pedigree {

// For each number of the role's messages, most first: its agent has sent and received those, in order, and has made the
// role's fresh values there. With `by`, a stage of the clause, it has done so by then.
// The drawing's names that the clause has stand for its values; an `exists` binds the others.
std::vector<Formula> conductsOf(const Protocol& protocol, std::size_t role, const Clause& clause,
                                const std::string& by);

}  // namespace pedigree
