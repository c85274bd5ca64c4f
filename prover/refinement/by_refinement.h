// A goal passes down a refinement once the abstract protocol has it and all the edge's obligations are proved.
#pragma once

#include "prover/method/method.h"

namespace pedigree {

// It leaves a goal open if an obligation stands in the way, and names that.
extern const ProofMethod refinementMethod;
// Settles what needs no prover: a requirement of level 0, and that a protocol's steps do what a parent's do.
extern const ProofMethod comparisonMethod;

}  // namespace pedigree
