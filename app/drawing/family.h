// Who descends from whom in a library, and so which protocols a derivation graph shows.
#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <vector>

#include "core/derivation/library.h"

namespace pedigree::gui {

// Protocols are named by their index in the library.
struct Family {
  std::vector<std::vector<std::size_t>> parents;  // each once
  std::vector<std::vector<std::size_t>> children;
};

Family familyOf(const Library& library);

// `start`, and all that can be reached from it along `links`, which are a family's parents or its children.
std::set<std::size_t> reachable(const std::vector<std::vector<std::size_t>>& links, std::set<std::size_t> start);

// The file's own protocols, and the imported ones from which they descend.
std::set<std::size_t> ownAndAncestors(const Library& library, const Family& family);

}  // namespace pedigree::gui
