#include "app/cli/console.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>

namespace pedigree {
namespace {

bool put(std::string_view text, std::FILE* stream) {
  return std::fwrite(text.data(), 1, text.size(), stream) == text.size() && std::fflush(stream) == 0;
}

}  // namespace

bool printReport(std::string_view text) {
  if (put(text, stdout)) return true;
  complain("cannot write the report: " + std::generic_category().message(errno));
  return false;
}

void printDiagnostics(const Diagnostics& diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics) put(render(diagnostic), stderr);
}

void complain(const std::string& message) {
  put("pedigree: error: " + withoutControls(message) + "\n", stderr);
}

std::string withoutControls(std::string text) {
  std::ranges::replace_if(text, [](unsigned char c) { return (c < ' ' && c != '\n' && c != '\t') || c == 0x7F; }, '?');
  return text;
}

}  // namespace pedigree
