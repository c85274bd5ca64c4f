// The knowledge spec: what is true of any run of a role that has taken some steps.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "core/protocol/protocol.h"

namespace pedigree {

// How a formula speaks of one run.
struct RunNames {
  Substitution values;                  // for the role's symbols; one that is left out keeps its name
  std::map<std::size_t, Term> actions;  // for its sends and receives, by step
};

Sort sortOf(const Symbol& symbol);

// "send1", "receive2": an action at one end of the message with this label. The name is added to `taken`.
Term actionName(Step::Kind kind, const std::string& label, std::set<std::string>& taken);

// send(action, agent, message) or receive(action, agent, message)
Formula actionFormula(Step::Kind kind, const Term& action, const Term& agent, const Term& message);

// The role's first `steps` steps took place in their order, and made its fresh values. Nothing is said of honesty.
std::vector<Formula> knowledgeSpec(const Protocol& protocol, const Role& role, std::size_t steps,
                                   const RunNames& names);

}  // namespace pedigree
