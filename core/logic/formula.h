// Sorted first-order formulas over terms: theories, knowledge specs, obligations and users' axioms.
#pragma once

#include <cstdint>
#include <functional>
#include <set>
#include <string>
#include <vector>

#include "core/term/term.h"

namespace pedigree {

// Agents, nonces and keys are terms; actions and stages are not.
enum class Sort : std::uint8_t { Term, Agent, Nonce, Key, Action, Stage };

struct Variable {
  std::string name;
  Sort sort = Sort::Term;
  bool operator==(const Variable&) const = default;
};

struct Formula {
  // The last three are for goals only (core/logic/relation.h). The term of At is a stage, and that of Knows an agent.
  enum class Kind : std::uint8_t { Atom, Equal, Not, And, Or, Implies, Iff, Forall, Exists, At, Henceforth, Knows };

  Kind kind = Kind::And;  // An empty conjunction is true and an empty disjunction false.
  std::string predicate;
  std::vector<Term> terms;
  std::vector<Formula> parts;
  std::vector<Variable> variables;
  // When to instantiate a universal formula: once all the terms of any one pattern have been met.
  std::vector<std::vector<Term>> patterns;

  bool operator==(const Formula&) const = default;
};

struct Premise {
  std::string name;
  Formula formula;
};

Formula atom(std::string predicate, std::vector<Term> terms);
Formula equal(Term one, Term other);
Formula negation(Formula formula);
// These flatten, and give a lone part back as it is.
Formula conjunction(const std::vector<Formula>& parts);
Formula disjunction(const std::vector<Formula>& parts);
Formula implication(Formula premise, Formula conclusion);
// With no variables these give the body.
Formula forall(std::vector<Variable> variables, Formula body, std::vector<std::vector<Term>> patterns = {});
Formula exists(std::vector<Variable> variables, Formula body);
Formula at(Formula formula, Term stage);
// The parts of a conjunction, or else the formula alone.
std::vector<Formula> conjuncts(const Formula& formula);
// Whether the test is true of the formula or of any formula inside it.
bool anyPart(const Formula& formula, const std::function<bool(const Formula&)>& test);

std::set<std::string> freeNames(const Formula& formula);
// Every argument of an atom or side of an equation.
std::vector<Term> termsIn(const Formula& formula);
// Changes every term, patterns included, with no regard for binding.
Formula mapTerms(const Formula& formula, const std::function<Term(const Term&)>& change);
// Replaces free names, and renames bound ones where they would capture.
Formula substitute(const Formula& formula, const Substitution& values);

// `wanted`, with the smallest number from 2 up appended if that is needed to avoid `taken`.
std::string unusedName(const std::string& wanted, const std::set<std::string>& taken);

std::string toString(Sort sort);
// In the notation, on one line.
std::string toString(const Formula& formula);
// The same, broken into lines of about `width` characters. The first level of nesting is indented by `indent`.
std::string toLines(const Formula& formula, std::size_t width = 100, std::size_t indent = 2);

}  // namespace pedigree
