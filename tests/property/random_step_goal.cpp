#include "tests/property/random_step_goal.h"

#include <map>
#include <set>

#include "core/text/wording.h"

namespace pedigree::property {
namespace {

class Author {
 public:
  Author(Dice& dice, const std::vector<DrawnStep>& steps) : dice_(dice), steps_(steps) {}

  std::string exclusion() {
    const DrawnStep step = dice_.anyOf(steps_);
    const std::string first = phrase(step);
    return "never " + first + " and " + phrase(dice_.oneIn(4) ? dice_.anyOf(steps_) : step);
  }

  std::string precedence() {
    const std::size_t effect = steps_.size() - 1 - dice_.below(1 + dice_.below(steps_.size() - 1));
    std::string goal = "each " + phrase(steps_[effect]);
    const bool namesB = variables_.contains(Term::name("B"));
    const std::size_t first = causeOf(effect);
    const std::string causes = cause(first);
    if (first == 0 || !dice_.oneIn(2)) {
      goal += " follows " + causes;
    } else if (dice_.oneIn(3)) {
      goal += " follows (" + causes + " and " + cause(dice_.below(first)) + ")";
    } else {
      goal += " follows " + causes + " follows " + cause(causeOf(first));
    }
    return goal + (namesB && dice_.oneIn(2) ? " assuming " + variables_.at(Term::name("B")) + " honest" : "");
  }

 private:
  // Mostly one of the last few steps of another role, since that is what a protocol may or may not bring about.
  std::size_t causeOf(std::size_t effect) {
    std::size_t index = effect - 1;
    while (index > 0 && (steps_[index].role == steps_[effect].role ? !dice_.oneIn(8) : dice_.oneIn(2))) --index;
    return index;
  }

  std::string cause(std::size_t index) {
    const std::string own = dice_.oneIn(3) ? "own " : "";
    return own + phrase(steps_[index]);
  }

  std::string variableFor(const Term& drawn) {
    return variables_.try_emplace(drawn, "v" + std::to_string(variables_.size() + 1)).first->second;
  }

  std::string phrase(const DrawnStep& step) {
    const std::string agent = variableFor(Term::name(step.role));
    std::set<Term> named{Term::name(step.role)};
    std::vector<std::string> fields;
    for (const Term& field : step.fields)
      fields.push_back(!dice_.oneIn(8) && named.insert(field).second ? variableFor(field) : "_");
    return agent + " " + step.action + "(" + join(fields, ", ") + ")";
  }

  Dice& dice_;
  const std::vector<DrawnStep>& steps_;
  std::map<Term, std::string> variables_;
};

}  // namespace

std::string randomStepGoal(Dice& dice, const std::vector<DrawnStep>& steps) {
  Author author(dice, steps);
  return dice.oneIn(4) ? author.exclusion() : author.precedence();
}

}  // namespace pedigree::property
