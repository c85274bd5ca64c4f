#include "core/protocol/condition.h"

#include <array>
#include <utility>

namespace pedigree {

Condition Condition::all(std::vector<Condition> parts) {
  return {.kind = Kind::All, .parts = std::move(parts)};
}

Condition Condition::any(std::vector<Condition> parts) {
  return {.kind = Kind::Any, .parts = std::move(parts)};
}

Condition Condition::someRun(std::size_t role, std::size_t steps, Condition body) {
  return {.kind = Kind::SomeRun, .parts = {std::move(body)}, .role = role, .steps = steps};
}

Condition Condition::equal(Operand one, Operand other) {
  return {.kind = Kind::Equal, .operands = {std::move(one), std::move(other)}};
}

Condition Condition::dishonest(Operand agent) {
  return {.kind = Kind::Dishonest, .operands = {std::move(agent)}};
}

Condition Condition::honest(Operand agent) {
  return {.kind = Kind::Honest, .operands = {std::move(agent)}};
}

Condition Condition::before(Operand first, Operand second) {
  return {.kind = Kind::Before, .operands = {std::move(first), std::move(second)}};
}

Condition Condition::known(Operand value) {
  return {.kind = Kind::Known, .operands = {std::move(value)}};
}

Condition Condition::within(Operand first, Operand second, std::string lifetime) {
  return {.kind = Kind::Within, .operands = {std::move(first), std::move(second)}, .lifetime = std::move(lifetime)};
}

std::string toString(const Condition& condition) {
  constexpr std::array words{"all", "any", "run", "equal", "dishonest", "known", "within", "before", "honest"};
  std::string text = std::string("(") + words.at(static_cast<std::size_t>(condition.kind)) + " " +
                     std::to_string(condition.role) + " " + std::to_string(condition.steps) + " " + condition.lifetime;
  for (const auto& [run, term, step] : condition.operands)
    text += " " + std::to_string(run) + "." + std::to_string(step) + "." + toString(term);
  for (const Condition& part : condition.parts) text += toString(part);
  return text + ")";
}

}  // namespace pedigree
