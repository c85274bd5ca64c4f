#include "core/theory/obligation/knowledge.h"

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

// Many values are told apart by the `new` statements that made them, which takes one equation each and not one for each
// pair. It is true because only one statement makes any value. No name in a file holds a '#'.
void addFreshness(const std::vector<std::string>& names, const Substitution& values, std::vector<Formula>& facts) {
  constexpr std::size_t mostInPairs = 6;
  if (names.size() <= mostInPairs) {
    addDifferences(names, values, facts);
    return;
  }
  for (const std::string& name : names)
    facts.push_back(equal(Term::application("#new", substitute(Term::name(name), values)), Term::text(name)));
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
  Substitution changed = names.values;
  std::erase_if(changed, [](const auto& entry) { return entry.second == Term::name(entry.first); });
  const auto valueOf = [&](const Term& term) { return changed.empty() ? term : substitute(term, changed); };
  const Term agent = valueOf(Term::name(role.name));
  std::vector<Formula> facts;
  for (const std::vector<std::string>& group : protocol.distinct) addDifferences(group, names.values, facts);
  std::vector<std::string> sent;
  std::vector<std::string> unsent;
  for (const Symbol& symbol : role.symbols) {
    if (symbol.kind == Symbol::Kind::Fresh) unsent.push_back(symbol.name);
  }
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
    if (step.kind != Step::Kind::Send) continue;
    // Nobody can guess a fresh value, so the run's first send of it is the first of all.
    const std::set<std::string> carried = namesIn(step.term);
    for (const std::string& name : unsent) {
      if (!carried.contains(name)) continue;
      sent.push_back(name);
      facts.push_back(atom("creates", {agent, valueOf(Term::name(name))}));
      facts.push_back(atom("firstSendIn", {action, agent, valueOf(Term::name(name))}));
    }
    std::erase_if(unsent, [&](const std::string& name) { return carried.contains(name); });
  }
  addFreshness(sent, names.values, facts);
  return facts;
}

}  // namespace pedigree
