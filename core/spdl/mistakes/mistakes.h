// Warnings of the mistakes that published SPDL models make most often. Each leaves a model that is legal, and whose
// verdicts say less than its author thinks. No warning changes a verdict.
#pragma once

#include "core/spdl/language/model.h"

namespace pedigree::spdl {

// The model must be free of errors, with its functions interpreted and its labels linked.
void warnOfMistakes(const Model& model, Diagnostics& diagnostics);

// This one needs the terms in Scyther's form, before `interpretFunctions` has made a hash of half a key pair.
void warnOfUnpairedKeyFunctions(const Model& model, Diagnostics& diagnostics);

}  // namespace pedigree::spdl
