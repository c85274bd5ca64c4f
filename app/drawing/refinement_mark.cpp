#include "app/drawing/refinement_mark.h"

#include <algorithm>

#include "core/text/wording.h"

namespace pedigree::gui {
namespace {

int gravityOf(const Standing& standing) {
  if (standing.verdict == Verdict::Proved) return 0;
  if (!standing.verdict) return 1;
  return standing.verdict == Verdict::Attack ? 3 : 2;
}

}  // namespace

bool isRefinement(const Protocol& protocol) {
  return !protocol.lineage.refined.empty() &&
         (!protocol.isValid || std::ranges::any_of(protocol.goals, isGeneratedObligation));
}

RefinementMark markFor(const Protocol& refinement, const std::vector<Standing>& standings) {
  std::size_t count = 0;
  Standing worst{Verdict::Proved};
  std::string name;
  for (std::size_t i = 0; i < refinement.goals.size(); ++i) {
    if (refinement.goals[i].refinements.empty()) continue;
    ++count;
    const Standing standing = i < standings.size() ? standings[i] : Standing();
    if (gravityOf(standing) <= gravityOf(worst)) continue;
    worst = standing;
    name = refinement.goals[i].name;
  }
  if (count == 0) return {{}, "no obligations yet"};
  if (gravityOf(worst) <= 1) return {worst, counted(count, "obligation")};
  return {worst, name + (worst.verdict == Verdict::Attack ? " fails" : " open")};
}

std::set<std::size_t> protocolsWithLevels(const Library& library, const Family& family) {
  std::vector<std::vector<std::size_t>> kin = family.parents;
  std::set<std::size_t> refinements;
  for (std::size_t i = 0; i < kin.size(); ++i) {
    kin[i].insert(kin[i].end(), family.children[i].begin(), family.children[i].end());
    if (isRefinement(library.protocols[i])) refinements.insert(i);
  }
  return reachable(kin, refinements);
}

}  // namespace pedigree::gui
