// A complaint about input, with its place and its cause.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace pedigree {

// Lines and columns count from 1; columns count characters, not bytes. Line 0 means no place in any text.
struct Place {
  int line = 0;
  int column = 0;
};

struct Diagnostic {
  enum class Severity : std::uint8_t { Error, Warning };

  Severity severity = Severity::Error;
  Place place;
  std::string message;
  std::string file;
  std::string excerpt;   // the line of text at `place`; of a long one, the part around it
  std::string protocol;  // the protocol that it concerns, if any
  int omitted = 0;       // characters of the line that come before the excerpt
};

using Diagnostics = std::vector<Diagnostic>;

Diagnostic errorAt(Place place, std::string message);
Diagnostic warningAt(Place place, std::string message);
Diagnostic errorIn(std::string file, std::string message);  // about a file as a whole
bool hasErrors(const Diagnostics& diagnostics);

// Gives a file and an excerpt to the diagnostics that have no file yet.
void attachText(Diagnostics& diagnostics, const std::string& file, std::string_view text);

// `FILE:LINE:COLUMN: error: cause`, then the excerpt and a caret, each line ended.
std::string render(const Diagnostic& diagnostic);

}  // namespace pedigree
