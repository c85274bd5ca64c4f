#include "core/derivation/digest.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sha2.h>

#include <array>

#include "core/derivation/drawing.h"
#include "core/derivation/interpretation.h"
#include "core/notation/writer.h"

namespace pedigree {
namespace {

std::string textOf(const Role& role) {
  std::string text = fmt::format("role {} {} {} {}\n", role.name, role.cast, role.isHelper, role.isSingular);
  for (const Symbol& symbol : role.symbols) {
    text += fmt::format("symbol {} {} {}\n", symbol.name, static_cast<int>(symbol.kind), symbol.types);
  }
  for (const Step& step : role.steps) {
    text += fmt::format("step {} {} {}\n", static_cast<int>(step.kind), step.label,
                        toString(tuple({step.from, step.to, step.pattern, step.term})));
  }
  return text;
}

std::string textOf(const Protocol& protocol) {
  const Signature& signature = protocol.signature;
  std::string text = fmt::format("{} {} {} {} {}\n", protocol.roleNames, protocol.functions, protocol.distinct,
                                 signature.inverseKeys, signature.inverseKeyFunctions);
  for (const Constant& constant : signature.constants) {
    text +=
        fmt::format("constant {} {} {} {}\n", constant.name, constant.types, constant.isSecret, constant.isDishonest);
  }
  for (const Signature::Caveat& caveat : signature.caveats) text += "caveat " + caveat.subject + "\n";
  if (signature.hasOneRolePerAgent) text += "one role per agent\n";
  for (const Term& term : signature.compromised) text += "compromised " + toString(term) + "\n";
  for (const Role& role : protocol.roles) text += textOf(role);
  for (const Statement& statement : protocol.statements) {
    const auto* assertion = std::get_if<Assertion>(&statement.content);
    const bool isGoal = is<StatedGoal>(statement) || (assertion != nullptr && assertion->kind == Assertion::Kind::Goal);
    if (!isGoal) text += toString(statement) + "\n";
  }
  return text;
}

// A goal's statement says all about one from a drawing. These add what it may leave out of an SPDL claim.
struct PropertyText {
  std::string operator()(const Secrecy& secrecy) const { return toString(secrecy.value); }
  std::string operator()(const Aliveness& aliveness) const {
    return fmt::format("{} {}", aliveness.roles, aliveness.sameAgents);
  }
  std::string operator()(const Commitment& commitment) const {
    return fmt::format("{} {}", commitment.partner, toString(commitment.signal));
  }
  std::string operator()(const Synchronisation& synchronisation) const {
    std::string text = fmt::format("{}", synchronisation.ordered);
    for (const Synchronisation::Link& link : synchronisation.links) {
      text += fmt::format(" {} {} {} {}", link.sender, link.sendStep, link.receiver, link.receiveStep);
    }
    return text;
  }
  std::string operator()(const Correspondence& correspondence) const { return toString(correspondence.conclusion); }
  std::string operator()(const Proposition& proposition) const { return toString(proposition.formula); }
  std::string operator()(const Equivalence& equivalence) const { return toString(equivalence.value.value_or(Term())); }
  std::string operator()(const Comparison& comparison) const { return comparison.fault; }
  template <typename Other>
  std::string operator()(const Other& /*property*/) const {
    return "";
  }
};

std::string textOf(const Goal& goal) {
  // Which lemmas a formula may use depends on its place among them, and so on its name.
  const std::string name = std::holds_alternative<Conjecture>(goal.property) ? goal.name : "";
  return fmt::format("goal {} {} {} {} {} {}\n", name, goal.statement, goal.role, goal.steps, goal.property.index(),
                     std::visit(PropertyText{}, goal.property));
}

}  // namespace

std::string hashOf(std::string_view text) {
  std::array<char, SHA256_DIGEST_STRING_LENGTH> digest{};
  return SHA256Data(reinterpret_cast<const std::uint8_t*>(text.data()), text.size(), digest.data());  // NOLINT
}

void addDigests(Protocol& protocol, const std::vector<const Protocol*>& parents) {
  const std::string model = hashOf(textOf(protocol));
  std::string lemmas;
  const auto addDigest = [&](Goal& goal) {
    std::string text = model + textOf(goal) + lemmas;
    for (std::size_t i = 0; i < parents.size(); ++i) {
      const auto index = counterpartIn(*parents[i], protocol.lineage.parents[i], goal);
      if (!index) continue;
      const Goal& theirs = parents[i]->goals[*index];
      text += fmt::format("{} {}.{} {}\n", protocol.lineage.rule, parents[i]->name, theirs.name, theirs.digest);
    }
    goal.digest = hashOf(text);
  };
  for (Goal& goal : protocol.goals) {
    const auto* conjecture = std::get_if<Conjecture>(&goal.property);
    if (conjecture == nullptr) continue;
    addDigest(goal);
    if (conjecture->isLemma) lemmas += protocol.name + goal.digest;
  }
  for (Goal& goal : protocol.goals) {
    if (!std::holds_alternative<Conjecture>(goal.property)) addDigest(goal);
  }
}

std::string digestOf(const Protocol& protocol, const Goal& goal) {
  return goal.digest.empty() ? hashOf(hashOf(textOf(protocol)) + textOf(goal)) : goal.digest;
}

}  // namespace pedigree
