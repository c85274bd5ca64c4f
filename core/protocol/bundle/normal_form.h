// Formulas about stages, rewritten for the methods that decide them.
//
// In a normal form there are only `and`, `or`, quantifiers, and literals. Each atom that depends on the stage, and each
// `knows`, stands right under an `at`, and nothing else does. No name is bound twice, or is both bound and free.
#pragma once

#include <optional>
#include <stdexcept>
#include <vector>

#include "core/logic/relation.h"

namespace pedigree {

// Thrown where a formula would grow beyond reason, as nested `iff`s can.
struct FormulaTooLarge : std::runtime_error {
  FormulaTooLarge() : std::runtime_error("the formula has too many cases") {}
};

// What has no `at` is claimed of every stage. `context` has the free variables, of which the stages matter.
Formula normalForm(const Formula& formula, const std::vector<Variable>& context = {});
// Of a normal form, and one itself.
Formula negated(const Formula& normal);

// An atom of a normal form, with its `at`.
struct Literal {
  Relation relation = Relation::Honest;
  std::vector<Term> terms;
  std::string stage;  // empty if the relation does not depend on one
};
std::optional<Literal> literalIn(const Formula& normal);
// Whether it is `A knows (...) at i`.
bool isKnowledge(const Formula& normal);

// With `is secret among`, `is among` and the honesty of several agents replaced by what they mean.
Formula speltOut(const Formula& formula);

// An agent cannot observe what another does, so a premise that it knows such a thing is read as: it has been told.
// In one execution that is so just when the thing is true. This puts the thing in the place of each such premise.
Formula asTold(const Formula& formula);
// With each `A knows F` replaced by F.
Formula withoutKnowledge(const Formula& formula);
// For each implication that the formula claims, the formula that its premises are never true together.
std::vector<Formula> denialsOfPremises(const Formula& formula);

}  // namespace pedigree
