// An obligation and the theory in plain form (core/theory/problem.h), with what a file for another prover adds to it.
#pragma once

#include <string>
#include <vector>

#include "core/theory/obligation/obligation.h"

namespace pedigree {

// No text of the user's can be read as syntax: labels are spelt like plain words, and comments are one line of ASCII.
struct LabelledProblem {
  struct Premise {
    std::string label;  // unique, and no word of the vocabulary
    std::string comment;
    Formula formula;
    bool isOpen = false;  // the obligation takes it on trust
  };

  std::string title;
  std::vector<Declaration> symbols;
  std::vector<Premise> premises;  // among them, that texts differ
  Formula claim;
};

LabelledProblem labelledProblem(const std::string& title, const Obligation& obligation);

}  // namespace pedigree
