#include "core/report/exchange/smt_lib.h"

#include "core/report/exchange/sexp.h"

namespace pedigree {
namespace {

Sexp sort(Sort one) {
  return {one == Sort::Action ? "Action" : "Term"};
}

Sexp term(const Term& value) {
  if (value.parts().empty()) return {value.label()};
  return form(value.label(), sexpsOf(value.parts(), term));
}

Sexp formula(const Formula& value);

Sexp quantified(const std::string& quantifier, const Formula& value) {
  Sexp body = formula(value.parts.front());
  if (!value.patterns.empty()) body = form("!", {body});
  for (const std::vector<Term>& pattern : value.patterns) {
    body.items.push_back({":pattern"});
    body.items.push_back({.items = sexpsOf(pattern, term)});
  }
  const auto variable = [](const Variable& bound) { return form(bound.name, {sort(bound.sort)}); };
  return form(quantifier, {{.items = sexpsOf(value.variables, variable)}, body});
}

Sexp joined(const std::string& connective, const std::string& ifEmpty, const std::vector<Formula>& parts) {
  if (parts.empty()) return {ifEmpty};
  return parts.size() == 1 ? formula(parts.front()) : form(connective, sexpsOf(parts, formula));
}

Sexp formula(const Formula& value) {
  switch (value.kind) {
    case Formula::Kind::Atom:
      return value.terms.empty() ? Sexp{value.predicate} : form(value.predicate, sexpsOf(value.terms, term));
    case Formula::Kind::Equal:
      return form("=", sexpsOf(value.terms, term));
    case Formula::Kind::Not:
      return form("not", sexpsOf(value.parts, formula));
    case Formula::Kind::And:
      return joined("and", "true", value.parts);
    case Formula::Kind::Or:
      return joined("or", "false", value.parts);
    case Formula::Kind::Implies:
      return form("=>", sexpsOf(value.parts, formula));
    case Formula::Kind::Iff:
      return form("=", sexpsOf(value.parts, formula));
    case Formula::Kind::Forall:
      return quantified("forall", value);
    case Formula::Kind::Exists:
      return quantified("exists", value);
    default:  // No first-order problem has stages.
      return {};
  }
}

}  // namespace

std::string writeSmtLib(const LabelledProblem& problem) {
  std::string text = "; " + problem.title + "\n; The answer unsat means that the claim follows from the premises.\n" +
                     "(set-logic UF)\n(declare-sort Term 0)\n(declare-sort Action 0)\n";
  for (const Declaration& symbol : problem.symbols) {
    const Sexp result = symbol.result ? sort(*symbol.result) : Sexp{"Bool"};
    text += toLines(form("declare-fun", {{symbol.name}, {.items = sexpsOf(symbol.arguments, sort)}, result}));
  }
  for (const LabelledProblem::Premise& premise : problem.premises) {
    text += "\n; " + premise.comment + "\n";
    text += toLines(form("assert", {form("!", {formula(premise.formula), {":named"}, {premise.label}})}));
  }
  return text + "\n; The claim, denied.\n" + toLines(form("assert", {formula(negation(problem.claim))})) +
         "(check-sat)\n";
}

}  // namespace pedigree
