#include "core/result/shorthand.h"

#include <algorithm>

#include "core/narration/desired_run.h"

namespace pedigree {
namespace {

constexpr std::size_t longMessage = 130;
constexpr std::size_t longPart = 20;

// Texts tell similar terms apart, so a name stands for anything else. A role takes any message for a power.
bool hasShape(const Term& term, const Term& shape) {
  if (shape.is(Term::Kind::Name) || shape.is(Term::Kind::Power)) return !term.is(Term::Kind::Text);
  return term.kind() == shape.kind() && term.label() == shape.label() &&
         std::ranges::equal(term.parts(), shape.parts(), hasShape);
}

}  // namespace

Term withExponentsInOrder(const Term& term) {
  Term whole = mapParts(term, withExponentsInOrder);
  if (!whole.is(Term::Kind::Power) || !whole.left().is(Term::Kind::Power)) return whole;
  const Term& inner = whole.left();
  const bool isOnGenerator = !inner.left().is(Term::Kind::Power);
  if (!isOnGenerator || toString(inner.right()) <= toString(whole.right())) return whole;
  return Term::power(Term::power(inner.left(), whole.right()), inner.right());
}

Shorthand::Shorthand(const Protocol& protocol, const std::vector<Term>& messages) {
  if (std::ranges::none_of(messages, [](const Term& one) { return toString(one).size() > longMessage; })) return;
  std::vector<Abbreviation> shapes;
  for (const auto& [name, value] : abbreviationsOf(protocol.statements)) shapes.push_back({name, value});
  std::ranges::stable_sort(shapes, std::greater(), [](const Abbreviation& let) { return let.value.size(); });
  std::set<std::string> taken;
  for (const Term& message : messages) taken.merge(namesIn(message));
  for (const Term& message : messages) nameParts(channelMessageOf(message).payload, shapes, taken);
}

Shorthand::Shorthand(const Protocol& protocol) {
  if (!protocol.isValid) return;
  const DesiredRun run = desiredRun(protocol);
  for (const auto& [name, value] : run.abbreviations) {
    if (run.ownSecrets.contains(name) || toString(value).size() > longPart)
      names_.emplace(withExponentsInOrder(value), Term::name(name));
  }
}

Term Shorthand::shorten(const Term& term) const {
  if (const auto named = names_.empty() ? names_.end() : names_.find(withExponentsInOrder(term)); named != names_.end())
    return named->second;
  return mapParts(term, [this](const Term& part) { return shorten(part); });
}

void Shorthand::nameParts(const Term& term, const std::vector<Abbreviation>& shapes, std::set<std::string>& taken) {
  if (names_.contains(term)) return;
  for (const Term& part : term.parts()) nameParts(part, shapes, taken);
  const auto shape = std::ranges::find_if(
      shapes, [&](const Abbreviation& let) { return let.value.kind() == term.kind() && hasShape(term, let.value); });
  if (shape == shapes.end() || term.is(Term::Kind::Pair) || toString(term).size() <= longPart) return;
  std::size_t number = 1;
  while (taken.contains(shape->name + "_" + std::to_string(number))) ++number;
  const std::string name = *taken.insert(shape->name + "_" + std::to_string(number)).first;
  definitions_.push_back({name, shorten(term)});
  names_.emplace(term, Term::name(name));
}

}  // namespace pedigree
