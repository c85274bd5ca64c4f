// Small SPDL models for the tests, and ways to read the result as text.
#pragma once

#include <gmock/gmock.h>

#include <map>
#include <string>
#include <vector>

#include "core/spdl/reader.h"

namespace pedigree::spdl_test {

using Lines = std::vector<std::string>;

// The preamble is line 1, role I is line 3, and role R is line 4.
inline std::string model(const std::string& initiator, const std::string& responder = "",
                         const std::string& preamble = "") {
  return preamble + "\nprotocol p(I, R) {\nrole I { " + initiator + " }\nrole R { " + responder + " }\n}\n";
}

inline Library read(const std::string& text, const std::map<std::string, std::string>& files = {}) {
  return readSpdl(text, "main.spdl", [&](const std::string& name, const std::string&) -> std::optional<ImportedFile> {
    if (!files.contains(name)) return std::nullopt;
    return ImportedFile{name, files.at(name)};
  });
}

// "3: error: cause" for each diagnostic.
inline Lines complaints(const Diagnostics& diagnostics) {
  Lines lines;
  for (const Diagnostic& diagnostic : diagnostics) {
    const bool isError = diagnostic.severity == Diagnostic::Severity::Error;
    lines.push_back(std::to_string(diagnostic.place.line) + (isError ? ": error: " : ": warning: ") +
                    diagnostic.message);
  }
  return lines;
}

inline Lines complaints(const std::string& text) {
  return complaints(read(text).diagnostics);
}

// The first protocol of a model that has no errors.
inline Protocol protocolOf(const std::string& text) {
  const Library library = read(text);
  if (hasErrors(library.diagnostics)) throw std::runtime_error(render(library.diagnostics.front()));
  return library.protocols.at(0);
}

inline Lines stepsOf(const Role& role) {
  Lines lines;
  for (const Step& step : role.steps) lines.push_back(describe(step));
  return lines;
}

inline auto saysOnly(const std::string& words) {
  return testing::ElementsAre(testing::HasSubstr(words));
}

}  // namespace pedigree::spdl_test
