#include "core/narration/forgetting.h"

#include <algorithm>

#include "core/protocol/usage.h"
#include "core/text/membership.h"

namespace pedigree {

void includeForgottenAgents(Goal& goal, const Role& claimant) {
  if (std::ranges::none_of(claimant.symbols, isForgottenAgent)) return;
  if (goal.honest.empty()) goal.honest = claimant.cast;
  for (const Symbol& symbol : claimant.symbols) {
    if (isForgottenAgent(symbol) && has(goal.honest, symbol.standsFor->label())) goal.honest.push_back(symbol.name);
  }
  for (const Symbol& symbol : claimant.symbols) {
    for (std::size_t i = goal.though.size(); isForgottenAgent(symbol) && i-- > 0;) {
      Reveal earlier = goal.though[i];
      earlier.term = replace(earlier.term, *symbol.standsFor, Term::name(symbol.name));
      if (earlier.term != goal.though[i].term) goal.though.push_back(earlier);
    }
  }
  auto* authenticity = std::get_if<Authenticity>(&goal.property);
  if (authenticity == nullptr) return;
  for (Authenticity::Action& action : authenticity->actions) {
    const auto own = std::ranges::find(claimant.steps, action.label, &Step::label);
    if (own != claimant.steps.end()) action.term = own->term;
  }
}

}  // namespace pedigree
