// Proofs that an agent knows something (Jacobs and Hasuo, "Semantics and Logic for Security Protocols", section 5.4).
//
// It knows F at a stage if F is true in every execution in which its own strand is the same up to that stage. What it
// has observed is true in all of those, so it is enough that F follows from that alone.
#pragma once

#include <string>
#include <vector>

#include "core/result/result.h"
#include "prover/formula/clause_search.h"

namespace pedigree::search {

struct KnowledgeProof {
  bool isComplete = false;
  std::vector<ProofStep> steps;
  std::string obstacle;  // if it is not complete, a sentence
};

// Proves a clause that may have conclusions of the form `A knows F`.
KnowledgeProof proveKnowing(const Protocol& protocol, const Clause& clause, ClauseSearch& search);

}  // namespace pedigree::search
