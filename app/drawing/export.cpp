#include "app/drawing/export.h"

#include "app/drawing/attack_chart.h"
#include "app/drawing/diagram_text.h"
#include "app/drawing/image_file.h"
#include "app/drawing/run_chart.h"

namespace pedigree::gui {

namespace {

template <typename Write>
auto runExporter(Write write) {
  return [write](const ExportChoice& choice, Diagnostics& problems) -> Exported {
    const Protocol* protocol = choice.protocol(problems);
    if (protocol == nullptr) return std::nullopt;
    if (!protocol->transitions) return write(*protocol);
    problems.push_back(errorIn(choice.file, protocol->name + " is a list of transitions, so it has no run to draw"));
    return std::nullopt;
  };
}

template <typename Write>
auto graphExporter(const DrawingChoice& drawing, Write write) {
  return [drawing, write](const ExportChoice&, Diagnostics& problems) -> Exported {
    const std::optional<GraphStyle> style = drawing.style(problems);
    return style ? Exported(write(drawing.library(), *style)) : std::nullopt;
  };
}

}  // namespace

Exporters drawnExporters(const DrawingChoice& drawing) {
  Exporters rows;
  for (const std::string format : {"svg", "png", "pdf"}) {
    const auto run = [format, unfolds = drawing.unfoldsNames](const Protocol& protocol) {
      return encodePicture(drawRun(protocol, {.unfoldsNames = unfolds}).layout.picture, format);
    };
    const auto attack = [format](const ExportChoice& choice, Diagnostics& problems) {
      const std::optional<Story> story = choice.attack(problems);
      return story ? encodePicture(drawAttackWithSentences(*story), format) : std::nullopt;
    };
    const auto graph = [format](const Library& library, const GraphStyle& style) {
      return encodePicture(drawDerivation(library, style).picture, format);
    };
    rows.push_back({ExportSubject::Run, format, runExporter(run), "&Run"});
    rows.push_back({ExportSubject::Attack, format, attack, "&Attack"});
    rows.push_back({ExportSubject::Derivation, format, graphExporter(drawing, graph), "&Derivation Graph"});
  }
  const auto report = [drawing](const ExportChoice&, Diagnostics& problems) { return drawing.report(problems); };
  rows.push_back({ExportSubject::Run, "tex", runExporter(toTikz), "&Run"});
  rows.push_back({ExportSubject::Run, "mmd", runExporter(toMermaid), "&Run"});
  rows.push_back({ExportSubject::Derivation, "dot", graphExporter(drawing, toDot), "&Derivation Graph"});
  rows.push_back({ExportSubject::Derivation, "html", report, "Re&port"});
  rows.push_back({ExportSubject::Proof, "html", report});
  for (Exporter& row : rows) row.isDrawn = true;
  return rows;
}

}  // namespace pedigree::gui
