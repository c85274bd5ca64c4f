// The last sentence of a story: what exactly went wrong, for each kind of goal.
#pragma once

#include "core/report/story/timeline.h"
#include "core/result/story.h"

namespace pedigree {

struct FailureWording {
  std::string label;
  std::string sentence;
};

Story::Event describeFailure(const Protocol& protocol, const Goal& goal, const Timeline& timeline);

}  // namespace pedigree
