#include "core/obligation/knowledge.h"

#include <algorithm>
#include <optional>

namespace pedigree {
namespace {

void addDifferences(const std::vector<std::string>& names, const Substitution& values, std::vector<Formula>& facts) {
  for (std::size_t i = 0; i < names.size(); ++i) {
    for (std::size_t j = i + 1; j < names.size(); ++j) {
      facts.push_back(
          negation(equal(substitute(Term::name(names[i]), values), substitute(Term::name(names[j]), values))));
    }
  }
}

}  // namespace

Sort sortOf(const Symbol& symbol) {
  if (symbol.types.empty()) return Sort::Term;
  if (symbol.types.front() == agentType) return Sort::Agent;
  return symbol.types.front() == keyType ? Sort::Key : Sort::Nonce;
}

Term actionName(Step::Kind kind, const std::string& label, std::set<std::string>& taken) {
  std::string name = (kind == Step::Kind::Send ? "send" : "receive") + label;
  while (!taken.insert(name).second) name += "_";
  return Term::name(name);
}

Formula actionFormula(Step::Kind kind, const Term& action, const Term& agent, const Term& message) {
  return atom(kind == Step::Kind::Send ? "send" : "receive", {action, agent, message});
}

std::vector<Formula> knowledgeSpec(const Protocol& protocol, const Role& role, std::size_t steps,
                                   const RunNames& names) {
  const auto valueOf = [&](const Term& term) { return substitute(term, names.values); };
  const Term agent = valueOf(Term::name(role.name));
  std::vector<Formula> facts;
  for (const std::vector<std::string>& group : protocol.distinct) addDifferences(group, names.values, facts);
  std::vector<std::string> sent;
  std::optional<Term> previous;
  for (std::size_t i = 0; i < steps; ++i) {
    const Step& step = role.steps[i];
    if (!isCommunication(step)) {
      if (step.kind == Step::Kind::Match) facts.push_back(equal(valueOf(step.term), valueOf(step.pattern)));
      continue;
    }
    const Term& action = names.actions.at(i);
    facts.push_back(actionFormula(step.kind, action, agent, valueOf(step.term)));
    if (previous) facts.push_back(atom("precedes", {*previous, action}));
    previous = action;
    // Nobody can guess a fresh value, so the run's first send of it is the first of all.
    for (const Symbol& symbol : role.symbols) {
      const Term value = Term::name(symbol.name);
      if (step.kind != Step::Kind::Send || symbol.kind != Symbol::Kind::Fresh || !contains(step.term, value)) continue;
      if (std::ranges::count(sent, symbol.name) > 0) continue;
      sent.push_back(symbol.name);
      facts.push_back(atom("creates", {agent, valueOf(value)}));
      facts.push_back(atom("firstSendIn", {action, agent, valueOf(value)}));
    }
  }
  addDifferences(sent, names.values, facts);
  return facts;
}

}  // namespace pedigree
