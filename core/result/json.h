// Results as JSON, for the workspace and the command line. Terms are trees there, so that any name survives.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>

#include "core/result/result.h"

namespace pedigree {

using Json = nlohmann::ordered_json;

Json toJson(const Trace& trace);
Json toJson(const Result& result);

// Bytes that are not UTF-8 become U+FFFD. With a negative indent the text is one line.
std::string toText(const Json& json, int indent = -1);

std::string writeResult(const Result& result);
// Nothing unless the text is what `writeResult` gives. Fields that it does not know are ignored.
std::optional<Result> readResult(const std::string& text);

}  // namespace pedigree
