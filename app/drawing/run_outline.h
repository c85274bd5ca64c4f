// What a drawing of a desired run shows, in order and in words, before any format lays it out.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "core/protocol/protocol.h"

namespace pedigree::gui {

struct RunEntry {
  enum class Kind : std::uint8_t { Message, Note, Footnote };

  Kind kind = Kind::Footnote;
  std::size_t statement = 0;  // for a check, that of the message which it follows
  std::size_t from = 0;       // indices of lifelines; the same for a note
  std::size_t to = 0;
  std::size_t number = 0;  // of a message, from 1
  std::string keyword;     // "new", "checks", "let", "distinct"
  std::string terms;       // in the notation; empty for a message that has no label yet
};

// With `unfoldsNames`, messages spell out what their `let` names stand for. Otherwise long ones fold into them.
std::vector<RunEntry> outlineRun(const Protocol& protocol, bool unfoldsNames = false);

// "[A, B](c, r)"
std::string parametersOf(const Protocol& protocol);

}  // namespace pedigree::gui
