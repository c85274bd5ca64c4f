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

}  // namespace pedigree
