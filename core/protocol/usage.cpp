#include "core/protocol/usage.h"

#include <algorithm>

namespace pedigree {

bool mentions(const Step& step, const Term& part) {
  return contains(step.term, part) || contains(step.pattern, part);
}

// Two runs that raise each other's halves get the same power, so only a power of the generator counts.
bool isUniqueToRun(const Role& role, const Term& term) {
  if (term.is(Term::Kind::Name)) {
    const Symbol* symbol = findSymbol(role, term.label());
    return symbol != nullptr && symbol->kind == Symbol::Kind::Fresh;
  }
  if (term.is(Term::Kind::Power) &&
      (!term.left().is(Term::Kind::Name) || findSymbol(role, term.left().label()) != nullptr))
    return false;
  return std::ranges::any_of(term.parts(), [&](const Term& part) { return isUniqueToRun(role, part); });
}

bool holdsBy(const Role& role, std::size_t steps, const Term& value) {
  return std::any_of(role.steps.begin(), role.steps.begin() + static_cast<std::ptrdiff_t>(steps),
                     [&](const Step& step) { return mentions(step, value); });
}

bool hasPower(const Term& term) {
  return term.is(Term::Kind::Power) || std::ranges::any_of(term.parts(), hasPower);
}

bool hasPowers(const std::vector<Role>& roles) {
  return std::ranges::any_of(roles, [](const Role& role) {
    return std::ranges::any_of(role.steps,
                               [](const Step& step) { return hasPower(step.term) || hasPower(step.pattern); });
  });
}

Term metAt(const Step& step) {
  if (step.kind == Step::Kind::Match) return step.pattern;
  return isCommunication(step) || step.kind == Step::Kind::Guard || step.kind == Step::Kind::Signal ? step.term
                                                                                                    : Term();
}

std::vector<Term> valuesIn(const Term& term) {
  if (!term.is(Term::Kind::Pair)) return {term};
  std::vector<Term> values = valuesIn(term.left());
  std::ranges::move(valuesIn(term.right()), std::back_inserter(values));
  return values;
}

}  // namespace pedigree
