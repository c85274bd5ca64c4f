// What the text of each kind of label means: how it reads at first, and which edit a new text stands for.
#pragma once

#include "app/window/session/session.h"

namespace pedigree::gui {

struct Label {
  struct Reading {
    std::optional<Edit> edit;  // there may be one despite a problem: a half-finished drawing is kept
    std::string problem;
  };

  std::string text;
  std::string hint;
  std::vector<std::string> completions;
  std::function<Reading(const std::string&)> read;
};

// All are of the shown protocol, which must have a definition. A label that `isNew` renames nothing elsewhere.
Label titleLabel(const Document& document);
Label roleLabel(const Document& document, std::size_t role);
Label statementLabel(const Document& document, std::size_t statement, bool isNew);

// The first error of each statement of a protocol that is written out in the document.
std::map<std::size_t, std::string> errorsByStatement(const Protocol& protocol, const Diagnostics& diagnostics);

}  // namespace pedigree::gui
