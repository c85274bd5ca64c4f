#include "core/report/story/rule.h"

#include <algorithm>

#include "core/text/wording.h"
#include "core/theory/theory.h"

namespace pedigree {
namespace {

std::string meaningOf(const std::string& name) {
  if (name == "PROT") return "It follows from the roles.";
  if (name == "KNOWS") return "It follows from what the agent has observed.";
  const auto found = std::ranges::find(bundleTheory().axioms, name, &Theory::Axiom::name);
  return found == bundleTheory().axioms.end() ? "" : found->meaning;
}

}  // namespace

std::string meaningOfRules(const Goal& goal, const ProofStep& step) {
  if (!std::holds_alternative<Proposition>(goal.property)) return "";
  std::vector<std::string> meanings(step.facts.size());
  std::ranges::transform(step.facts, meanings.begin(), meaningOf);
  return join(meanings, " ");
}

}  // namespace pedigree
