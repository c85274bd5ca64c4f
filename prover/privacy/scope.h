// Which protocols the methods for privacy and deniability take.
#pragma once

#include "core/protocol/protocol.h"
#include "prover/search/search.h"

namespace pedigree::privacy {

// Why they do not take this one, as a search's doubt; empty if they do.
std::string whyOutOfScope(const Protocol& protocol, const search::Options& options);

}  // namespace pedigree::privacy
