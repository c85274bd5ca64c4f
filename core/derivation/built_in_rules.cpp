#include "core/derivation/built_in_rules.h"

#include <algorithm>
#include <optional>

#include <tuple>
#include "core/derivation/interpretation.h"

namespace pedigree {
namespace {

bool goTheSameWay(const Message& one, const Message& other) {
  return std::tie(one.from, one.to, one.security, one.key, one.guard, one.proviso) ==
         std::tie(other.from, other.to, other.security, other.key, other.guard, other.proviso);
}

Term gluedContent(const Term& first, const Term& second) {
  std::vector<Term> parts = items(first);
  for (const Term& part : items(second)) {
    if (std::ranges::find(parts, part) == parts.end()) parts.push_back(part);
  }
  std::ranges::stable_partition(parts, [](const Term& part) { return part.parts().empty(); });
  return tuple(parts);
}

// The keyed term with `value` at the end of its content.
std::optional<Term> withValue(const Term& keyed, const Term& value) {
  const bool isMac = keyed.is(Term::Kind::Application) && keyed.label() == "mac";
  if ((!isMac && !keyed.is(Term::Kind::Encryption)) || contains(keyed, value)) return std::nullopt;
  std::vector<Term> content = items(keyed.left());
  content.push_back(value);
  return isMac ? Term::application("mac", tuple(content)) : Term::encryption(tuple(content), keyed.right());
}

}  // namespace

Drawing composeInSequence(const std::vector<Drawing>& parents) {
  Drawing result;
  for (const Drawing& parent : parents) result.insert(result.end(), parent.begin(), parent.end());
  return result;
}

Drawing composeInParallel(const std::vector<Drawing>& parents) {
  std::vector<Drawing> turns;
  for (const Drawing& parent : parents) {
    std::size_t turn = 0;
    for (const Statement& statement : parent) {
      turns.resize(std::max(turns.size(), turn + 1));
      turns[turn].push_back(statement);
      if (is<Message>(statement)) ++turn;
    }
  }
  return composeInSequence(turns);
}

Drawing glue(const Drawing& parent) {
  Drawing result;
  bool hasGlued = false;
  for (Statement statement : unfolded(parent)) {
    const auto previous = std::find_if(result.rbegin(), result.rend(), is<Message>);
    auto* message = std::get_if<Message>(&statement.content);
    if (message != nullptr && previous != result.rend()) {
      const Message& earlier = std::get<Message>(previous->content);
      if (goTheSameWay(earlier, *message)) {
        // The glued message takes the later place, after any values that are made between the two.
        message->content = gluedContent(earlier.content, message->content);
        result.erase(std::next(previous).base());
        hasGlued = true;
      }
    }
    result.push_back(statement);
  }
  if (!hasGlued)
    throw DerivationError{"there is nothing to glue: no two neighbouring messages go the same way", "glue"};
  return folded(result);
}

Drawing bindValue(const Drawing& parent, const Term& value) {
  Drawing result = unfolded(parent);
  const std::vector<Message> messages = statementsOf<Message>(result);
  const auto first = std::ranges::find_if(messages, [&](const Message& one) { return contains(one.content, value); });
  if (first == messages.end()) throw DerivationError{"no message carries " + toString(value), value.label()};
  bool hasBound = false;
  for (const Term& keyed : items(first->content)) {
    const std::optional<Term> bound = withValue(keyed, value);
    const auto carries = [&](const Message& earlier) { return contains(earlier.content, keyed); };
    if (!bound || std::any_of(messages.begin(), first, carries)) continue;
    for (Statement& statement : result) {
      statement = mapTerms(statement, [&](const Term& term) { return replace(term, keyed, *bound); });
    }
    hasBound = true;
  }
  if (hasBound) return folded(result);
  throw DerivationError{"message " + std::to_string(first - messages.begin() + 1) + ", the first to carry " +
                            toString(value) + ", has no keyed hash, signature or encryption that lacks it",
                        value.label()};
}

}  // namespace pedigree
