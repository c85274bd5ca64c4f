// A clause: in every execution, for all values of the variables, if the premises are true then so is a conclusion.
//
// A goal is true if all its clauses are. Their formulas are normal forms, spelt out (normal_form.h).
#pragma once

#include <string>
#include <vector>

#include "core/protocol/bundle/normal_form.h"

namespace pedigree {

struct Clause {
  std::vector<Variable> variables;
  std::vector<Formula> premises;  // atoms, equations, and that an agent is not honest
  std::vector<Formula> known;     // premises of the form `A knows (F) at i`; what follows from F is among the others
  std::vector<Formula> conclusions;
};

// The cases of `given` in which the formula is true as well. It need not be a normal form, and may name the variables.
std::vector<Clause> assuming(const Clause& given, const Formula& formula);
// The clauses that together say that the formula is one more conclusion of `given`.
std::vector<Clause> concluding(const Clause& given, const Formula& formula);

// Whether the premises put one stage before, or unless `strictly` at, the other.
bool isOrdered(const Clause& clause, const std::string& one, const std::string& other, bool strictly);

// What is still true of the variables in each execution that looks the same to the agent up to that stage: its own
// sends, receives and possessions until then, what it knew until then, and what is the same in all executions.
std::vector<Clause> observedBy(const Clause& clause, const Term& agent, const std::string& stage);

}  // namespace pedigree
