// The search (search.h) as a method. It does not ask whether the goal can be reached.
#pragma once

#include "prover/method/method.h"
#include "prover/search/secret.h"

namespace pedigree {

extern const ProofMethod searchMethod;
// The same, pruned by the fresh values that the invariant method proves secret. It applies only if there are some.
extern const ProofMethod prunedSearchMethod;

// The fresh values that the invariant method shows to be secret in any run with an honest cast.
std::vector<search::Secret> provedSecrets(const Attempt& attempt);

}  // namespace pedigree
