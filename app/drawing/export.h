// What can be exported in which format. The window and `pedigree export` both go through here.
//
// A format is a file's extension in lower case. Each function gives nothing for a format that its list lacks.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/drawing/derivation_graph.h"
#include "core/result/story.h"

namespace pedigree::gui {

std::vector<std::string> runFormats();
std::optional<std::string> exportRun(const Protocol& protocol, const std::string& format, bool unfoldsNames = false);

std::vector<std::string> attackFormats();
std::optional<std::string> exportAttack(const Story& story, const std::string& format);

std::vector<std::string> derivationFormats();
std::optional<std::string> exportDerivation(const Library& library, const GraphStyle& style, const std::string& format);

}  // namespace pedigree::gui
