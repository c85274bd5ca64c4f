// The phrases of the notation, one function for each. They throw SyntaxError.
#pragma once

#include <string_view>
#include <vector>

#include "core/notation/cursor.h"

namespace pedigree::notation {

Term parseTerm(Cursor& cursor);
std::vector<Term> parseTermList(Cursor& cursor);
Term parseTuple(Cursor& cursor);  // a list, as one term

Sort parseSort(Cursor& cursor);
// `henceforth` is a keyword in goals only, so that a spec may call something else by that name.
enum class Setting : std::uint8_t { Spec, Goal };
Formula parseFormula(Cursor& cursor, Setting setting = Setting::Spec);
// After the name of a goal and its colon.
bool startsFormula(Cursor& cursor);
bool isConnective(std::string_view word);

std::size_t parseMessageNumber(Cursor& cursor);
Proviso parseProviso(Cursor& cursor, Proviso proviso = {});
StatedGoal parseGoal(Cursor& cursor, const std::string& name);  // after the colon
// The goals that start with `each` or `never`.
bool startsSteps(Cursor& cursor);
StatedGoal parseSteps(Cursor& cursor, const std::string& name);

// The cursor has begun the statement; this reads it to the end of its line.
Statement parseStatement(Cursor& cursor);

}  // namespace pedigree::notation
