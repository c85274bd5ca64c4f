#include "core/protocol/goal.h"

#include <ranges>

namespace pedigree {

Condition allOf(const std::vector<Correspondence::Cause>& causes) {
  Condition rest;
  for (const Correspondence::Cause& cause : std::views::reverse(causes))
    rest = Condition::someRun(cause.role, cause.steps, Condition::all({cause.fits, rest}));
  return rest;
}

}  // namespace pedigree
