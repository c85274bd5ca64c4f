// An ancestor's authenticity theorem as a lemma for a protocol that rules have made from it.
//
// A rule preserves nothing by itself, so the lemma has all that the theorem needs as premises: the claimant's actions,
// that the response cannot be forged, and what its honest first sender has done. Where the descendant's message
// differs, the lemma speaks of any message that has the same values inside it, as section 5.8 of the paper does.
#pragma once

#include <optional>

#include "core/theory/obligation/obligation.h"

namespace pedigree {

struct ParentLemma {
  Formula statement;                         // closed; it is used only once it has been proved from the theory alone
  std::vector<std::string> generalisations;  // in words
  Formula
      conduct;  // to be proved of the descendant: if the response's first sender is honest, it is the partner, who ...
  std::vector<Variable> witnesses;  // names for the actions and values whose existence `conduct` asserts
  Formula witnessedConduct;
  Formula instance;  // the statement for the descendant's terms and those witnesses
  std::vector<ProofStep::Mark> partnerMarks;
};

// `names` takes the ancestor's roles and values to the descendant's. Nothing if their messages do not correspond.
std::optional<ParentLemma> lemmaFrom(const Protocol& ancestor, const Goal& theorem, const Substitution& names,
                                     const Protocol& descendant, const Goal& goal);

}  // namespace pedigree
