#include "core/report/story/needed_equations.h"

#include <algorithm>

#include "core/protocol/bundle/bundle.h"

namespace pedigree {
namespace {

// How many of the messages that runs receive the attacker can build in time, and the secret in the end.
std::size_t countBuilt(const Signature& signature, const Protocol& protocol, const Goal& goal, const Trace& trace) {
  const Term attacker = Term::name("the attacker");
  std::vector<Atom> atoms = trace.atoms;
  atoms.push_back({attacker.label(), Atom::Origin::DishonestAgent, {agentType}});
  const Bundle bundle(signature, atoms, stagesOf(protocol, trace, &goal));
  std::size_t count = 0;
  for (std::size_t number = 1; number <= bundle.lastStage(); ++number) {
    const Stage& stage = *bundle.stage(number);
    if (stage.kind == Stage::Kind::Receive && bundle.canBuild(attacker, stage.message, number)) ++count;
  }
  const auto* secrecy = std::get_if<Secrecy>(&goal.property);
  if (secrecy == nullptr) return count;
  const Term secret = substitute(secrecy->value, trace.runs[trace.victim].values);
  return count + (bundle.canBuild(attacker, secret, bundle.lastStage()) ? 1 : 0);
}

Signature without(const Equation& equation, Signature signature) {
  std::vector<std::string> opened;
  opened.reserve(signature.openings.size());
  for (const Opening& opening : signature.openings) opened.push_back(opening.sealed.label());
  const auto own = openingsOf(equation, opened);
  const auto* openings = std::get_if<std::vector<Opening>>(&own);
  for (const Opening& one : openings == nullptr ? std::vector<Opening>{} : *openings) {
    std::erase_if(signature.openings, [&](const Opening& other) {
      return other.sealed == one.sealed && other.keys == one.keys && other.content == one.content;
    });
  }
  return signature;
}

}  // namespace

std::vector<Statement> equationsNeededBy(const Protocol& protocol, const Goal& goal, const Trace& trace) {
  if (protocol.signature.openings.empty()) return {};
  const std::size_t withAll = countBuilt(protocol.signature, protocol, goal, trace);
  std::vector<Statement> needed;
  std::ranges::copy_if(protocol.statements, std::back_inserter(needed), [&](const Statement& statement) {
    const auto* equation = std::get_if<Equation>(&statement.content);
    return equation != nullptr && countBuilt(without(*equation, protocol.signature), protocol, goal, trace) < withAll;
  });
  return needed;
}

}  // namespace pedigree
