// The rows of the table of exports (core/report/export/exporter.h) that are drawn.
#pragma once

#include <functional>
#include <optional>

#include "app/drawing/derivation_graph.h"
#include "core/report/export/exporter.h"

namespace pedigree::gui {

// What drawing needs beside an `ExportChoice`. The functions give nothing after an error.
struct DrawingChoice {
  std::function<const Library&()> library;
  std::function<std::optional<GraphStyle>(Diagnostics&)> style;
  std::function<Exported(Diagnostics&)> report;
  bool unfoldsNames = false;
};

Exporters drawnExporters(const DrawingChoice& drawing);

}  // namespace pedigree::gui
