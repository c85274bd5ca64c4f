// What a derivation graph says of refinements, in any format.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "app/drawing/family.h"
#include "app/drawing/verdict_mark.h"

namespace pedigree::gui {

struct RefinementMark {
  Standing standing;  // of the obligation that has fared worst
  std::string words;  // "5 obligations", "a2_message2 fails"
};

bool isRefinement(const Protocol& protocol);

// `standings` are those of all the protocol's goals, or none.
RefinementMark markFor(const Protocol& refinement, const std::vector<Standing>& standings);

// The protocols that show their level: those of the families in which something is refined.
std::set<std::size_t> protocolsWithLevels(const Library& library, const Family& family);

}  // namespace pedigree::gui
