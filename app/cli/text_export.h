// The exports that need no drawing.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/cli/export_request.h"

namespace pedigree {

std::vector<std::string> textFormatsFor(ExportRequest::Subject subject);

// An exporter for a request whose format is one of those.
std::optional<std::string> exportText(const ExportRequest& request, Input& input, Diagnostics& diagnostics);

}  // namespace pedigree
