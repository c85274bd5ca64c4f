#include "core/text/diagnostic.h"

#include <algorithm>
#include <utility>

#include "core/text/decode.h"

namespace pedigree {
namespace {

constexpr int longestExcerpt = 240;

std::vector<std::size_t> lineStartsOf(std::string_view text) {
  std::vector<std::size_t> starts{0};
  for (std::size_t end = text.find('\n'); end != std::string_view::npos; end = text.find('\n', end + 1))
    starts.push_back(end + 1);
  return starts;
}

// How many bytes so many characters take, if the line has as many.
std::size_t bytesOf(std::string_view text, int characters) {
  std::size_t bytes = 0;
  while (bytes < text.size() && text[bytes] != '\n' && (isContinuationByte(text[bytes]) || characters-- > 0)) ++bytes;
  return bytes;
}

// `rest` starts with the diagnostic's line.
void takeExcerpt(Diagnostic& diagnostic, std::string_view rest) {
  const int column = diagnostic.place.column;
  diagnostic.omitted = column > longestExcerpt ? column - (longestExcerpt / 2) : 0;
  rest.remove_prefix(bytesOf(rest, diagnostic.omitted));
  diagnostic.excerpt = rest.substr(0, bytesOf(rest, longestExcerpt));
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
  std::vector<std::size_t> starts;
  for (Diagnostic& diagnostic : diagnostics) {
    if (!diagnostic.file.empty()) continue;
    if (starts.empty()) starts = lineStartsOf(text);
    diagnostic.file = file;
    const auto line = static_cast<std::size_t>(diagnostic.place.line);
    if (line > 0 && line <= starts.size()) takeExcerpt(diagnostic, text.substr(starts[line - 1]));
  }
}

std::string render(const Diagnostic& diagnostic) {
  const bool isError = diagnostic.severity == Diagnostic::Severity::Error;
  std::string text = diagnostic.file + ":" + std::to_string(std::max(diagnostic.place.line, 1)) + ":" +
                     std::to_string(std::max(diagnostic.place.column, 1)) + (isError ? ": error: " : ": warning: ") +
                     printable(diagnostic.message) + "\n";
  if (diagnostic.excerpt.empty()) return text;
  return text + printable(diagnostic.excerpt) + "\n" +
         caretUnder(diagnostic.excerpt, diagnostic.place.column - diagnostic.omitted) + "\n";
}

}  // namespace pedigree
