// The last sentence of a story: what exactly went wrong, for each kind of goal.
#pragma once

#include "core/result/story.h"
#include "core/result/timeline.h"

namespace pedigree {

struct FailureWording {
  std::string label;
  std::string sentence;
};

Story::Event describeFailure(const Protocol& protocol, const Goal& goal, const Timeline& timeline);

}  // namespace pedigree
