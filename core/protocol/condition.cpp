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
  Condition condition{.kind = Kind::SomeRun, .role = role, .steps = steps};
  condition.parts.push_back(std::move(body));
  return condition;
}

Condition Condition::someSend(Operand agent, Operand pattern, Condition body) {
  Condition condition{.kind = Kind::SomeSend, .operands = {std::move(agent), std::move(pattern)}};
  condition.parts.push_back(std::move(body));
  return condition;
}

Condition Condition::someReceive(Operand agent, Operand pattern, Condition body) {
  Condition condition = someSend(std::move(agent), std::move(pattern), std::move(body));
  condition.kind = Kind::SomeReceive;
  return condition;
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

Condition Condition::earlier(Operand first, Operand second) {
  return {.kind = Kind::Earlier, .operands = {std::move(first), std::move(second)}};
}

Condition Condition::different(std::size_t one, std::size_t other) {
  return {.kind = Kind::Different, .operands = {{.run = one}, {.run = other}}};
}

Condition Condition::known(Operand value) {
  return {.kind = Kind::Known, .operands = {std::move(value)}};
}

Condition Condition::within(Operand first, Operand second, std::string lifetime) {
  return {.kind = Kind::Within, .operands = {std::move(first), std::move(second)}, .lifetime = std::move(lifetime)};
}

bool isQuantifier(const Condition& condition) {
  return condition.kind == Condition::Kind::SomeRun || condition.kind == Condition::Kind::SomeSend ||
         condition.kind == Condition::Kind::SomeReceive;
}

std::string toString(const Condition& condition) {
  constexpr std::array words{"all",    "any",    "run",     "equal",     "dishonest", "known",  "within",
                             "before", "honest", "earlier", "different", "send",      "receive"};
  std::string text = std::string("(") + words.at(static_cast<std::size_t>(condition.kind)) + " " +
                     std::to_string(condition.role) + " " + std::to_string(condition.steps) + " " + condition.lifetime;
  for (const auto& [run, term, step] : condition.operands)
    text += " " + std::to_string(run) + "." + std::to_string(step) + "." + toString(term);
  for (const Condition& part : condition.parts) text += toString(part);
  return text + ")";
}

}  // namespace pedigree
