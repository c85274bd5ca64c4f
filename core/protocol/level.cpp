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

std::string extensionIn(const std::vector<Statement>& statements) {
  for (const Statement& statement : statements) {
    const auto* message = std::get_if<Message>(&statement.content);
    const auto* creation = std::get_if<Creation>(&statement.content);
    if (message != nullptr && message->guard != Guard::None) return "guards";
    if (message != nullptr && message->security != Security::Insecure) return "channels";
    if (creation != nullptr && creation->isTime) return "timestamps";
    if (creation != nullptr && creation->span == Creation::Span::Pool) return "reused exponents";
    if (creation != nullptr && creation->span == Creation::Span::Agent) return "secrets that a role owns";
    if (std::holds_alternative<Mark>(statement.content)) return "marks";
    if (std::holds_alternative<Acceptance>(statement.content)) return "replay caches";
    if (std::holds_alternative<Forgetting>(statement.content)) return "roles that forget";
    if (std::holds_alternative<Compromise>(statement.content)) return "leaks";
    if (std::holds_alternative<Requirements>(statement.content)) return "requirements without a run";
  }
  return "";
}

}  // namespace pedigree
