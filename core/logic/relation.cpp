#include "core/logic/relation.h"

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

namespace pedigree {
namespace {

constexpr auto predicates = std::to_array<std::string_view>(
    {" says new ", " sends ", " receives ", " originates ", " says ", "releases", " sees ", " possesses ",
     " is secret among ", " is among ", " is honest", " < ", " <= ", "part", "exposed", "owners"});

std::string_view predicateOf(Relation relation) {
  return predicates.at(static_cast<std::size_t>(relation));
}

}  // namespace

Formula atom(Relation relation, std::vector<Term> terms) {
  return atom(std::string(predicateOf(relation)), std::move(terms));
}

std::optional<Relation> relationOf(const Formula& formula) {
  if (formula.kind != Formula::Kind::Atom) return std::nullopt;
  const auto index = static_cast<std::size_t>(std::ranges::find(predicates, formula.predicate) - predicates.begin());
  if (index == predicates.size()) return std::nullopt;
  return static_cast<Relation>(index);
}

std::string toString(Relation relation) {
  std::string_view words = predicateOf(relation);
  if (words.starts_with(' ')) words.remove_prefix(1);
  if (words.ends_with(' ')) words.remove_suffix(1);
  return std::string(words);
}

bool dependsOnStage(Relation relation) {
  return relation <= Relation::Secret;
}

bool isEvent(Relation relation) {
  return relation <= Relation::Sees;
}

bool isInfix(Relation relation) {
  return predicateOf(relation).starts_with(' ');
}

bool speaksOfBundles(const Formula& formula) {
  return anyPart(formula, [](const Formula& part) {
    const std::optional<Relation> relation = relationOf(part);
    return part.kind >= Formula::Kind::At || (relation && isInfix(*relation)) ||
           std::ranges::count(part.variables, Sort::Stage, &Variable::sort) > 0;
  });
}

}  // namespace pedigree
