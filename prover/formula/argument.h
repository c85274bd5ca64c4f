// A readable argument from the premises of a goal, by the rules of resources/theories/bundles.pdg.
//
// The drawing suggests instances of the rules. One is used only if each of its premises is a fact so far, is plain from
// its terms, or is proved of the protocol by the search. So every line is true, though a verdict rests on none of them.
#pragma once

#include <vector>

#include "core/result/result.h"
#include "prover/formula/clause_search.h"

namespace pedigree::search {

// The goal's premises, and what follows from them about who has done what and who possesses what.
std::vector<ProofStep> argueFromPremises(const Protocol& protocol, const Proposition& goal, ClauseSearch& search);

}  // namespace pedigree::search
