// Reads the .pdg notation. After a syntax error it goes on at the next statement, so one pass reports several.
//
// Every function takes decoded text (core/text/decode.h) and adds what is wrong to `diagnostics`.
#pragma once

#include <optional>
#include <string_view>

#include "core/notation/source.h"

namespace pedigree {

Source readSource(std::string_view text, Diagnostics& diagnostics);
// Also lists the line that each item ends with, or 0 if more follows on that line.
Source readSource(std::string_view text, Diagnostics& diagnostics, std::vector<int>& lastLines);

// The pieces that people type into the window. Each must fill the whole text.
std::optional<Term> readTerms(std::string_view text, Diagnostics& diagnostics);  // a, b: as after a message's colon
std::optional<Formula> readFormula(std::string_view text, Diagnostics& diagnostics);
std::optional<Statement> readStatement(std::string_view text, Diagnostics& diagnostics);
std::optional<Derivation> readDerivation(std::string_view text, Diagnostics& diagnostics);

// Statements outside any protocol, as in a theory.
std::vector<Statement> readStatements(std::string_view text, Diagnostics& diagnostics);

// Whether `word` can name a protocol, role, value or goal.
bool isName(std::string_view word);

}  // namespace pedigree
