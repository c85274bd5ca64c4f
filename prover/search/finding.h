// What a search for an attack has shown, as a verdict.
#pragma once

#include "core/result/result.h"
#include "prover/search/search.h"

namespace pedigree::search {

Result resultOf(const Protocol& protocol, const Finding& finding);

}  // namespace pedigree::search
