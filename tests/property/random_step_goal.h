// Random `each … follows` and `never` goals about the steps of a drawing.
#pragma once

#include <string>
#include <vector>

#include "core/term/term.h"
#include "tests/property/dice.h"

namespace pedigree::property {

struct DrawnStep {
  std::string role;
  std::string action;  // "marks p1", "sends 2"
  std::vector<Term> fields;
};

// The steps are in the drawn order, and there are two at least. Fields that are drawn alike mostly get one variable.
std::string randomStepGoal(Dice& dice, const std::vector<DrawnStep>& steps);

}  // namespace pedigree::property
