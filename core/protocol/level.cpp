#include "core/protocol/level.h"

#include <algorithm>
#include <array>

#include "core/protocol/protocol.h"

namespace pedigree {

bool isPlain(const Term& term) {
  return term.parts().empty() || (term.is(Term::Kind::Pair) && isPlain(term.left()) && isPlain(term.right()));
}

Level levelOf(const std::vector<Statement>& statements) {
  if (!statementsOf<Requirements>(statements).empty()) return Level::Requirements;
  std::set<std::string> cryptographic;
  const auto hasCryptography = [&](const Term& term) {
    return !isPlain(term) ||
           std::ranges::any_of(namesIn(term), [&](const std::string& name) { return cryptographic.contains(name); });
  };
  for (const Abbreviation& let : statementsOf<Abbreviation>(statements)) {
    if (hasCryptography(let.value)) cryptographic.insert(let.name);
  }
  Level level = Level::Channels;
  for (const Message& message : statementsOf<Message>(statements)) {
    if (message.guard != Guard::None) return Level::Guards;
    if (hasCryptography(message.content) || hasCryptography(message.key.value_or(Term()))) level = Level::Cryptography;
  }
  return level;
}

std::string toString(Level level) {
  constexpr std::array words{"level 0: requirements", "level 1: guards", "level 2: channels", "level 3: cryptography"};
  return words.at(static_cast<std::size_t>(level));
}

}  // namespace pedigree
