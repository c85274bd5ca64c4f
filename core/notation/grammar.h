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
Formula parseFormula(Cursor& cursor);
bool isConnective(std::string_view word);

std::size_t parseMessageNumber(Cursor& cursor);
Proviso parseProviso(Cursor& cursor);
StatedGoal parseGoal(Cursor& cursor);  // after the word "goal"

// The cursor has begun the statement; this reads it to the end of its line.
Statement parseStatement(Cursor& cursor);

}  // namespace pedigree::notation
