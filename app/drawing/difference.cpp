#include "app/drawing/difference.h"

#include <algorithm>

#include "app/drawing/run_chart.h"
#include "app/drawing/typeset.h"
#include "core/derivation/interpretation.h"
#include "core/notation/writer.h"

namespace pedigree::gui {
namespace {

// Each statement in the child's names. Rules spell abbreviations out, so messages are compared without them.
std::vector<std::string> comparable(const Protocol& protocol, const Substitution& names) {
  std::vector<std::string> lines;
  Substitution abbreviations;
  const auto spelledOut = [&](const Term& term) { return substitute(term, abbreviations); };
  for (const Statement& drawn : protocol.statements) {
    const Statement statement = mapTerms(translate(drawn, {.names = names}), spelledOut);
    const auto* let = std::get_if<Abbreviation>(&statement.content);
    if (let != nullptr && !isOversized(let->value)) abbreviations.emplace(let->name, let->value);
    lines.push_back(toString(statement));
  }
  return lines;
}

}  // namespace

Difference differenceOf(const Library& library, const Protocol& child) {
  Difference difference;
  const std::vector<std::string> after = comparable(child, {});
  for (std::size_t i = 0; i < after.size(); ++i) difference.added.insert(i);
  for (const Lineage::Parent& origin : child.lineage.parents) {
    const Protocol* parent = findProtocol(library, origin.protocol);
    if (parent == nullptr) continue;
    difference.parents.push_back(parent);
    std::set<std::size_t>& gone = difference.gone.emplace_back();
    const std::vector<std::string> before = comparable(*parent, origin.names);
    for (std::size_t i = 0; i < before.size(); ++i) {
      const auto same = std::ranges::find_if(difference.added, [&](std::size_t j) { return after[j] == before[i]; });
      if (same == difference.added.end()) {
        gone.insert(i);
      } else {
        difference.added.erase(same);
      }
    }
  }
  return difference;
}

Picture drawDifference(const Difference& difference, const Protocol& child) {
  std::vector<Picture> parents;
  for (std::size_t i = 0; i < difference.parents.size(); ++i) {
    parents.push_back(
        drawRun(*difference.parents[i], {.stressed = difference.gone[i], .stress = Ink::Caution}).layout.picture);
  }
  Picture arrow{{44, 10}};
  addArrow(arrow, {0, 5, 44, 5}, Ink::Accent);
  const Picture step = stacked({typeset(prose(child.lineage.label, Ink::Accent, smallSize), 70), arrow}, 2);
  const Picture after = drawRun(child, {.stressed = difference.added, .stress = Ink::Good}).layout.picture;
  const Picture before = stacked(parents, 0);
  const double drop = std::min(before.size.height(), after.size.height()) / 2 - step.size.height();
  return beside({before, framed(step, {0, std::max(0.0, drop)}, {}, {}), after}, 0, Qt::AlignTop);
}

}  // namespace pedigree::gui
