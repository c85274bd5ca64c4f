// Graphviz puts unrelated derivations side by side, which makes a collection of protocols one row that no pane can
// hold.
#pragma once

#include "app/drawing/graph_layout.h"

namespace pedigree::gui {

// Moves the connected parts, each as a whole and in the order of their first nodes, into the rows of an upright page.
void shelveParts(GraphLayout& layout);

}  // namespace pedigree::gui
