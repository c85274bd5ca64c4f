// The notation as papers set it: keys lowered, exponents raised, Na as N with a small a.
//
// This is the reading that all typeset formats share. It works on text, so it also takes the terms of an attack,
// whose names (Na#1) the notation's reader does not allow.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace pedigree::gui {

struct MathPiece {
  enum class Kind : std::uint8_t {
    Variable,
    Upright,  // a function's name, a number or a quoted text
    Sign,     // a bracket, a comma, an arrow
    Space,
    Lower,  // what follows is a subscript, up to the matching Return
    Raise,
    Return,
  };

  Kind kind = Kind::Sign;
  std::string text;
  int depth = 0;  // how many brackets are open; a line is best broken where few are
};

// Every Lower and Raise is matched by a Return, whatever the text.
std::vector<MathPiece> readMath(std::string_view notation);

}  // namespace pedigree::gui
