// A question for a first-order prover, and its plain form: the one that Z3 is given and that the exports print.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "core/notation/source.h"

namespace pedigree {

// Do the premises entail the claim? The formulas must have passed `checkSorts`.
struct Problem {
  std::vector<Declaration> declarations;
  std::vector<Variable> constants;  // the free names; any other is a term about which nothing is known
  std::vector<Premise> premises;
  Formula claim;
  // How often, one after another, a prover need use premises that assert something to exist. With 0, it is as often as
  // there are actions among the constants.
  unsigned depth = 0;
};

// The words of formulas in plain form, which has two sorts, Term and Action, and no built-in terms:
//
// - A term is a Name, for a bound variable, or an Application whose parts are its arguments; a constant has none.
// - Words hold only ASCII letters, digits and '_'. Those of variables start with a capital and no others do.
// - A pattern may apply a predicate. Existential formulas can have patterns too, for when they are negated.
struct Vocabulary {
  std::map<std::string, Declaration> symbols;
  std::set<std::string> texts;  // constants that all differ, which a backend has to assert
};

// Adds the words that it uses to `vocabulary`.
Formula plainForm(const Formula& formula, const std::vector<Declaration>& declarations,
                  const std::vector<Variable>& constants, Vocabulary& vocabulary);

// What the sorts of the constants say, and that the texts met so far are texts. In plain form.
Formula plainBackground(const std::vector<Variable>& constants, Vocabulary& vocabulary);

struct PlainProblem {
  Vocabulary vocabulary;
  std::vector<Premise> premises;  // with their names as they were, then the background as "sorts"
  Formula claim;
};

PlainProblem plainForm(const Problem& problem);

// That the term is an agent, a nonce or a key; true for the other sorts.
Formula hasSort(const Term& term, Sort sort);

}  // namespace pedigree
