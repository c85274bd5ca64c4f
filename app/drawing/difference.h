// A derived protocol beside its parents, with what the step took away and what it brought marked.
#pragma once

#include <set>

#include "app/drawing/picture.h"
#include "core/derivation/library.h"

namespace pedigree::gui {

// Statements are named by their index. Another name for a role or a value is no difference.
struct Difference {
  std::vector<const Protocol*> parents;
  std::vector<std::set<std::size_t>> gone;  // for each parent
  std::set<std::size_t> added;
};

Difference differenceOf(const Library& library, const Protocol& child);
Picture drawDifference(const Difference& difference, const Protocol& child);

}  // namespace pedigree::gui
