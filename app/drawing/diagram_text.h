// Drawings in the languages of other tools, which lay them out themselves. Users' text stays text in each.
#pragma once

#include <string>

#include "core/derivation/library.h"

namespace pedigree::gui {

// The derivation graph of the file's own protocols, for Graphviz.
std::string toDot(const Library& library);

// A desired run as one tikzpicture, to \input into a document that loads TikZ.
std::string toTikz(const Protocol& protocol);

// A desired run as a Mermaid sequence diagram.
std::string toMermaid(const Protocol& protocol);

}  // namespace pedigree::gui
