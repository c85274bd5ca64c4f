// Where one term stands in another, as the predicates of resources/theories/bundles.pdg have it.
#pragma once

#include <optional>
#include <vector>

#include "core/logic/relation.h"

namespace pedigree {

// The message, and all that pairs, the contents of encryptions and the arguments of hashes lead to.
std::vector<Term> partsOf(const Term& message);
bool isPart(const Term& part, const Term& message);

// The key that opens what this one closes, in a protocol that declares no inverses of its own.
Term openerOf(const Term& key);
// Whether it is a part at a place around which there is no encryption that an item of `keys` opens.
bool isExposed(const Term& part, const Term& keys, const Term& message);

// The agents that a tuple of long-term keys names, each once and in order. Nothing if an item is no long-term key.
std::optional<Term> ownersOf(const Term& keys);

// The truth of Among, Part, Exposed or Owners, where different names are different values.
bool holdsOfTerms(Relation relation, const std::vector<Term>& terms);

}  // namespace pedigree
