// An interpretation translates a parent's words into a child's: roles, fresh values, abstract functions and goals.
#pragma once

#include <optional>
#include <set>

#include "core/protocol/protocol.h"

namespace pedigree {

using Interpretation = Lineage::Parent;

// Why a protocol cannot be computed from its parents. `word` is where to point in its definition.
struct DerivationError {
  std::string message;
  std::string word;
};

// The names that a child already uses, which a further parent's must keep clear of.
struct UsedNames {
  std::set<std::string> values;  // roles and abbreviations among them
  std::set<std::string> goals;
};

// What `reference` asks for, with names kept apart from `used`, which it adds to. Throws DerivationError.
Interpretation interpret(const Reference& reference, const Protocol& parent, const Definition& child, UsedNames& used);

// These throw DerivationError if a function is applied to too few arguments, or the result is too large.
Term translate(const Term& term, const Interpretation& interpretation);
Formula translate(const Formula& formula, const Interpretation& interpretation);
Statement translate(const Statement& statement, const Interpretation& interpretation);

// The index of the parent's goal that, translated, says the same as a goal of the child.
std::optional<std::size_t> counterpartIn(const Protocol& parent, const Interpretation& interpretation,
                                         const Goal& goal);

// Changes the terms of a message, a check, an abbreviation, a goal or a trigger.
Statement mapTerms(Statement statement, const std::function<Term(const Term&)>& change);

}  // namespace pedigree
