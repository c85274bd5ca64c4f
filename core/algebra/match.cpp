#include "core/algebra/match.h"

#include <utility>

namespace pedigree {
namespace {

using Pairs = std::vector<std::pair<Term, Term>>;

// An unmarked pattern with a name for its key stands for any cipher, as it does in a formula.
bool haveSameHead(const Term& pattern, const Term& term) {
  if (pattern.kind() != term.kind() || pattern.label() != term.label()) return false;
  if (!pattern.is(Term::Kind::Encryption) || !isOneWayKey(term.right())) return true;
  return pattern.isMarkedSymmetric() == term.isMarkedSymmetric();
}

void fit(Pairs pairs, Substitution values, const std::function<bool(const std::string&)>& isVariable,
         std::vector<Substitution>& ways) {
  while (!pairs.empty()) {
    const auto [pattern, term] = pairs.back();
    pairs.pop_back();
    if (pattern.is(Term::Kind::Name)) {
      const bool takesAny = !isVariable || isVariable(pattern.label());
      if ((takesAny ? values.emplace(pattern.label(), term).first->second : substitute(pattern, values)) != term)
        return;
      continue;
    }
    if (!haveSameHead(pattern, term)) return;
    if (pattern.is(Term::Kind::SharedKey) && term.left() != term.right()) {
      Pairs straight = pairs;
      straight.insert(straight.end(), {{pattern.right(), term.right()}, {pattern.left(), term.left()}});
      fit(std::move(straight), values, isVariable, ways);
      pairs.insert(pairs.end(), {{pattern.right(), term.left()}, {pattern.left(), term.right()}});
      continue;
    }
    for (std::size_t i = pattern.parts().size(); i-- > 0;) pairs.emplace_back(pattern.parts()[i], term.parts()[i]);
  }
  ways.push_back(std::move(values));
}

}  // namespace

std::vector<Substitution> match(const Term& pattern, const Term& term, const Substitution& values,
                                const std::function<bool(const std::string&)>& isVariable) {
  std::vector<Substitution> ways;
  fit({{pattern, term}}, values, isVariable, ways);
  return ways;
}

}  // namespace pedigree
