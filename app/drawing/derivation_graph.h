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
#include "core/derivation/progress.h"
#include "prover/schedule/prove.h"

namespace pedigree::gui {

// Protocols are named by their names.
struct GraphStyle {
  std::map<std::string, std::vector<Standing>> standings;  // without an entry, a node shows its roles instead
  std::map<std::string, std::vector<GoalChange>> changes;  // what the step to each protocol did to its goals
  std::map<std::string, NodePosition> pinned;              // the centres of the nodes that the user has moved
  std::set<std::string> expanded;                          // these show their drawing
  std::set<std::string> folded;                            // these hide their descendants
  std::optional<std::set<std::string>> only;               // show just these, and their ancestors
};

// Fills in the standings and the changes.
void addVerdicts(GraphStyle& style, const Library& library, const std::function<Standing(Task)>& standingOf);

// The words for a change are written in this ink.
Ink inkFor(GoalChange::Kind kind);

struct DerivationGraph {
  struct Node {
    std::string protocol;
    QRectF box;
    QRectF step;  // where the name of its step stands; empty if it has no parent
  };

  Picture picture;
  std::vector<Node> nodes;
  GraphLayout layout;
};

// `earlier` is used again if it fits, since most edits change no node's size.
DerivationGraph drawDerivation(const Library& library, const GraphStyle& style = {}, const GraphLayout& earlier = {});

}  // namespace pedigree::gui
