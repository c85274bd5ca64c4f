// The chart of a protocol's desired run, or at level 0 its authentication graph.
// A protocol with errors is drawn as far as it goes.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "app/drawing/sequence.h"
#include "core/protocol/protocol.h"

namespace pedigree::gui {

// Statements are named by their index in the protocol.
struct RunStyle {
  bool hasTitle = true;
  bool unfoldsNames = false;                  // write what each `let` name stands for
  std::map<std::size_t, std::string> errors;  // shown beside their statements
  std::set<std::size_t> stressed;             // drawn in `stress`
  Ink stress = Ink::Accent;
  double tail = 16;
};

struct RunChart {
  SequenceChart layout;
  std::vector<std::size_t> rows;  // the statement in each row: a message, a creation, or the message before a check
  std::vector<std::size_t> footnotes;  // and in each footnote: let, distinct, trusted, or one that names no lifeline
  bool isGraph = false;                // of level 0: the heads are the nodes, and each row is only a label
};

RunChart drawRun(const Protocol& protocol, const RunStyle& style = {});

// Where the label of a statement is; nothing if it is not drawn.
std::optional<QRectF> labelBox(const RunChart& chart, std::size_t statement);

}  // namespace pedigree::gui
