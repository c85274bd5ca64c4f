// A lemma that prunes the search.
#pragma once

#include <cstddef>

namespace pedigree::search {

// In a run of the role whose agents are all honest, the attacker never derives this fresh value.
struct Secret {
  std::size_t role = 0;
  std::size_t symbol = 0;  // an index into the role's symbols
  bool operator==(const Secret&) const = default;
};

}  // namespace pedigree::search
