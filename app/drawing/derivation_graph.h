// The derivation graph: one node for each protocol, with its verdicts, below the step that made it.
#pragma once

#include <QRectF>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "app/drawing/graph_layout.h"
#include "app/drawing/verdict_mark.h"
#include "core/derivation/library.h"

namespace pedigree::gui {

// Protocols are named by their names.
struct GraphStyle {
  std::map<std::string, std::vector<Standing>> standings;  // without an entry, a node shows its roles instead
  std::map<std::string, NodePosition> pinned;              // the centres of the nodes that the user has moved
  std::set<std::string> expanded;                          // these show their drawing
  std::set<std::string> folded;                            // these hide their descendants
  std::optional<std::set<std::string>> only;               // show just these, and their ancestors
};

struct DerivationGraph {
  struct Node {
    std::string protocol;
    QRectF box;
    bool hasChildren = false;
  };

  Picture picture;
  std::vector<Node> nodes;
  GraphLayout layout;
};

// `earlier` is used again if it fits, since most edits change no node's size.
DerivationGraph drawDerivation(const Library& library, const GraphStyle& style = {}, const GraphLayout& earlier = {});

}  // namespace pedigree::gui
