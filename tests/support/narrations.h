// A small notation for tests: protocols as text, and what Pedigree says about them.
#pragma once

#include <stdexcept>
#include <string>

#include "core/derivation/library.h"
#include "core/notation/writer.h"

namespace pedigree::narrations {

// A protocol P. In `statements`, ';' ends a line.
inline std::string protocolOf(std::string statements, const std::string& heading = "P[A, B]") {
  for (char& c : statements) c = c == ';' ? '\n' : c;
  return "protocol " + heading + " {\n" + statements + "\n}\n";
}

inline std::string edited(std::string text, const std::string& part, const std::string& replacement) {
  if (text.find(part) == std::string::npos) throw std::invalid_argument("no '" + part + "' in " + text);
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + replacement.size())) {
    text.replace(at, part.size(), replacement);
  }
  return text;
}

inline Library valid(const std::string& text) {
  Library library = readLibrary(text);
  if (hasErrors(library.diagnostics)) throw std::invalid_argument(render(library.diagnostics.front()));
  return library;
}

// One line for each: "3: cause".
inline std::string complaints(const std::string& text) {
  std::string lines;
  for (const Diagnostic& diagnostic : readLibrary(text).diagnostics) {
    lines += std::to_string(diagnostic.place.line) + ": " + diagnostic.message + "\n";
  }
  return lines;
}

// The last protocol's fresh values and messages, with "; " between them.
inline std::string runOf(const std::string& text) {
  const Library library = valid(text);
  std::string run;
  for (const Statement& statement : library.protocols.back().statements) {
    if (!std::holds_alternative<Message>(statement.content) && !std::holds_alternative<Creation>(statement.content))
      continue;
    run += (run.empty() ? "" : "; ") + toString(statement);
  }
  return run;
}

}  // namespace pedigree::narrations
