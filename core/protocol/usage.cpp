#include "core/protocol/usage.h"

#include <algorithm>

namespace pedigree {

bool mentions(const Step& step, const Term& part) {
  return contains(step.term, part) || contains(step.pattern, part);
}

bool isUniqueToRun(const Role& role, const Term& term) {
  return std::ranges::any_of(namesIn(term), [&](const std::string& name) {
    const Symbol* symbol = findSymbol(role, name);
    return symbol != nullptr && symbol->kind == Symbol::Kind::Fresh;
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
