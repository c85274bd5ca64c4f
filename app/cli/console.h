// Standard output and standard error.
#pragma once

#include <string>
#include <string_view>

#include "core/text/diagnostic.h"

namespace pedigree {

// To standard output. If that fails, as on a full disk, says so and returns false.
bool printReport(std::string_view text);

// To standard error.
void printDiagnostics(const Diagnostics& diagnostics);
void complain(const std::string& message);  // about something that is in no file

// Names from a file must not be able to move the cursor and paint over a verdict.
std::string withoutControls(std::string text);

}  // namespace pedigree
