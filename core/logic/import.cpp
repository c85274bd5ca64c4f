#include "core/logic/import.h"

#include <algorithm>

namespace pedigree {
namespace {

bool isBuilt(const Term& term, const std::set<std::string>& hashes) {
  return !term.is(Term::Kind::Name) && (!term.is(Term::Kind::Application) || hashes.contains(term.label()));
}

class Matcher {
 public:
  Matcher(const Context& other, const std::set<std::string>& hashes) : other_(other), hashes_(hashes) {}

  // False if the two cannot be equal.
  bool link(const Term& ours, const Term& theirs) {
    if (theirs.is(Term::Kind::Name) && other_.variables.contains(theirs.label())) {
      if (other_.atoms.contains(theirs.label()) && isBuilt(ours, hashes_)) return false;
      if (values_.emplace(theirs.label(), ours).second) return true;
    }
    if (isBuilt(ours, hashes_) && isBuilt(theirs, hashes_)) {
      if (ours.kind() != theirs.kind() || ours.label() != theirs.label()) return false;
      const auto linkParts = [&](const Term& one, const Term& other) { return link(one, other); };
      if (!ours.is(Term::Kind::SharedKey)) return std::ranges::equal(ours.parts(), theirs.parts(), linkParts);
    }
    unsolved_.emplace_back(ours, theirs);
    return true;
  }

  Formula formula() {
    std::set<std::string> taken = freeNames(other_.body);
    std::set<std::string> used = taken;
    for (const auto& [ours, theirs] : other_.links) {
      taken.merge(namesIn(Term::pair(ours, theirs)));
      used.merge(namesIn(theirs));
    }
    std::vector<Variable> variables;
    for (const std::string& name : used) {
      if (!other_.variables.contains(name) || values_.contains(name)) continue;
      variables.push_back({*taken.insert(unusedName(name + "'", taken)).first});
      values_.emplace(name, Term::name(variables.back().name));
    }
    std::vector<Formula> equations;
    for (const auto& [ours, theirs] : unsolved_) {
      if (const Term value = substitute(theirs, values_); value != ours) equations.push_back(equal(ours, value));
    }
    return quantified(variables, conjunction(equations), substitute(other_.body, values_));
  }

 private:
  // Each case of a disjunction gets its own quantifier, so that its history predicates can be that one's pattern.
  static Formula quantified(std::vector<Variable> variables, const Formula& equations, const Formula& body) {
    if (body.kind == Formula::Kind::Or) {
      std::vector<Formula> cases;
      for (const Formula& part : body.parts) cases.push_back(quantified(variables, equations, part));
      return disjunction(cases);
    }
    const Formula whole = conjunction({equations, body});
    const std::set<std::string> names = freeNames(whole);
    std::erase_if(variables, [&](const Variable& variable) { return !names.contains(variable.name); });
    return exists(variables, whole);
  }

  const Context& other_;
  const std::set<std::string>& hashes_;
  Substitution values_;
  std::vector<std::pair<Term, Term>> unsolved_;
};

}  // namespace

Formula imported(const Context& other, const std::set<std::string>& hashes) {
  Matcher matcher(other, hashes);
  for (const auto& [ours, theirs] : other.links) {
    if (!matcher.link(ours, theirs)) return disjunction({});
  }
  return matcher.formula();
}

bool clash(const Term& one, const Term& other, const std::set<std::string>& hashes) {
  if (!isBuilt(one, hashes) || !isBuilt(other, hashes)) return false;
  if (one.kind() != other.kind() || one.label() != other.label()) return true;
  const auto mayAgree = [&](const Term& ours, const Term& theirs) { return !clash(ours, theirs, hashes); };
  return !one.is(Term::Kind::SharedKey) && !std::ranges::equal(one.parts(), other.parts(), mayAgree);
}

Formula importedOver(const std::vector<std::string>& shared, const Formula& body,
                     const std::set<std::string>& constants) {
  Context other{.body = body, .variables = freeNames(body)};
  std::erase_if(other.variables, [&](const std::string& name) { return constants.contains(name); });
  for (const std::string& name : shared) {
    if (other.variables.contains(name)) other.links.emplace_back(Term::name(name), Term::name(name));
  }
  return imported(other, {});
}

bool isFalse(const Formula& formula) {
  return formula.kind == Formula::Kind::Or && formula.parts.empty();
}

Formula closure(const Formula& formula, const std::set<std::string>& constants,
                std::vector<std::vector<Term>> patterns) {
  std::vector<Variable> variables;
  for (const std::string& name : freeNames(formula)) {
    if (!constants.contains(name)) variables.push_back({name});
  }
  return forall(variables, formula, std::move(patterns));
}

}  // namespace pedigree
