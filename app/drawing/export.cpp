#include "app/drawing/export.h"

#include "app/drawing/attack_chart.h"
#include "app/drawing/diagram_text.h"
#include "app/drawing/image_file.h"
#include "app/drawing/run_chart.h"

namespace pedigree::gui {

std::vector<std::string> runFormats() {
  return {"svg", "png", "pdf", "tex", "mmd"};
}

std::optional<std::string> exportRun(const Protocol& protocol, const std::string& format, bool unfoldsNames) {
  if (format == "tex") return toTikz(protocol);
  if (format == "mmd") return toMermaid(protocol);
  return encodePicture(drawRun(protocol, {.unfoldsNames = unfoldsNames}).layout.picture, format);
}

std::vector<std::string> attackFormats() {
  return {"svg", "png", "pdf"};
}

std::optional<std::string> exportAttack(const Story& story, const std::string& format) {
  return encodePicture(drawAttackWithSentences(story), format);
}

std::vector<std::string> derivationFormats() {
  return {"svg", "png", "pdf", "dot"};
}

std::optional<std::string> exportDerivation(const Library& library, const GraphStyle& style,
                                            const std::string& format) {
  if (format == "dot") return toDot(library, style);
  return encodePicture(drawDerivation(library, style).picture, format);
}

}  // namespace pedigree::gui
