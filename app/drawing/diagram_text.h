// Drawings in the languages of other tools, which lay them out themselves. Users' text stays text in each.
#pragma once

#include <string>

#include "app/drawing/derivation_graph.h"

namespace pedigree::gui {

// The derivation graph of the file's own protocols, for Graphviz.
std::string toDot(const Library& library, const GraphStyle& style = {});

// A desired run as one tikzpicture, to \input into a document that loads TikZ.
std::string toTikz(const Protocol& protocol);

// A desired run as a Mermaid sequence diagram; requirements as a flowchart.
std::string toMermaid(const Protocol& protocol);

}  // namespace pedigree::gui
