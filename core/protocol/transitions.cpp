#include "core/protocol/transitions.h"

#include <utility>

namespace pedigree {

// No function's name starts with a bracket.
Term annotated(const std::string& label, Term term) {
  return Term::application("[" + label, std::move(term));
}

std::optional<std::string> annotationOf(const Term& term) {
  if (!term.is(Term::Kind::Application) || !term.label().starts_with('[')) return std::nullopt;
  return term.label().substr(1);
}

Term withoutAnnotations(const Term& term) {
  return annotationOf(term) ? withoutAnnotations(term.left()) : mapParts(term, withoutAnnotations);
}

Formula historyOf(const Transition& transition) {
  std::vector<Term> arguments;
  arguments.reserve(transition.signature.size());
  for (const std::string& variable : transition.signature) arguments.push_back(Term::name(variable));
  return atom(transition.name, arguments);
}

}  // namespace pedigree
