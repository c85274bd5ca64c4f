// How a goal's standing looks. Each differs from the others by sign and by word, as well as by colour.
#pragma once

#include <optional>
#include <string>

#include "app/drawing/picture.h"
#include "core/result/result.h"

namespace pedigree::gui {

struct Standing {
  std::optional<Verdict> verdict;  // of the protocol as it is now
  bool isStale = false;            // there is none, but there was one before an edit
  auto operator<=>(const Standing&) const = default;
};

std::string wordFor(const Standing& standing);                      // "proved", "stale", "not tried"
std::string tallyFor(const Standing& standing, std::size_t count);  // "2 proved", "2 attacks"
Ink inkFor(const Standing& standing);
// 16 by 16.
Picture signFor(const Standing& standing);

}  // namespace pedigree::gui
