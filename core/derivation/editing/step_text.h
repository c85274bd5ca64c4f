// A derivation step as the fields of a form: each piece is text in the notation, and any may be left empty.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/derivation/library.h"

namespace pedigree {

struct StepText {
  struct Function {
    std::string head;  // "r(a, b, n)"
    std::string body;  // empty: it stays abstract
  };

  struct Parent {
    std::string protocol;
    std::string roles;
    std::vector<Function> functions;
    std::string renamings;
  };

  std::string name;
  std::string rule;  // empty for an instance
  std::vector<Parent> parents;
  std::string arguments;
  std::string roles;      // empty: those that the parents' roles become
  std::string functions;  // abstract ones that the step brings in
};

// The definition must be a derived one.
StepText textOfStep(const Definition& definition);

// Gives the step `count` parents, and each of them a field for every abstract function.
void completeStep(StepText& step, const Library& library, std::size_t count);

std::optional<Definition> definitionOf(const StepText& step, const Library& library, Diagnostics& diagnostics);

}  // namespace pedigree
