#include "core/text/diagnostic.h"

#include <algorithm>
#include <utility>

#include "core/text/decode.h"

namespace pedigree {
namespace {

std::string_view lineOf(std::string_view text, int line) {
  for (int i = 1; i < line; ++i) {
    const std::size_t end = text.find('\n');
    if (end == std::string_view::npos) return {};
    text.remove_prefix(end + 1);
  }
  return text.substr(0, text.find('\n'));
}

// Control characters in the input must not reach the terminal.
std::string printable(std::string text) {
  std::ranges::replace_if(text, [](unsigned char c) { return (c < ' ' && c != '\t') || c == 0x7F; }, '?');
  return text;
}

// Tabs are kept, so that the caret lines up whatever their width.
std::string caretUnder(std::string_view excerpt, int column) {
  std::string caret;
  for (const char c : excerpt) {
    if (isContinuationByte(c)) continue;
    if (std::cmp_greater_equal(caret.size() + 1, column)) break;
    caret += c == '\t' ? '\t' : ' ';
  }
  return caret + "^";
}

}  // namespace

Diagnostic errorAt(Place place, std::string message) {
  return {.severity = Diagnostic::Severity::Error, .place = place, .message = std::move(message)};
}

Diagnostic warningAt(Place place, std::string message) {
  return {.severity = Diagnostic::Severity::Warning, .place = place, .message = std::move(message)};
}

Diagnostic errorIn(std::string file, std::string message) {
  return {.severity = Diagnostic::Severity::Error, .message = std::move(message), .file = std::move(file)};
}

bool hasErrors(const Diagnostics& diagnostics) {
  return std::ranges::any_of(diagnostics,
                             [](const Diagnostic& d) { return d.severity == Diagnostic::Severity::Error; });
}

void attachText(Diagnostics& diagnostics, const std::string& file, std::string_view text) {
  for (Diagnostic& diagnostic : diagnostics) {
    if (!diagnostic.file.empty()) continue;
    diagnostic.file = file;
    if (diagnostic.place.line > 0) diagnostic.excerpt = lineOf(text, diagnostic.place.line);
  }
}

std::string render(const Diagnostic& diagnostic) {
  const bool isError = diagnostic.severity == Diagnostic::Severity::Error;
  std::string text = diagnostic.file + ":" + std::to_string(std::max(diagnostic.place.line, 1)) + ":" +
                     std::to_string(std::max(diagnostic.place.column, 1)) + (isError ? ": error: " : ": warning: ") +
                     printable(diagnostic.message) + "\n";
  if (diagnostic.excerpt.empty()) return text;
  return text + printable(diagnostic.excerpt) + "\n" + caretUnder(diagnostic.excerpt, diagnostic.place.column) + "\n";
}

}  // namespace pedigree
