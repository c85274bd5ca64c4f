// Writes protocols as SPDL that means to Scyther what they mean here.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/protocol/protocol.h"

namespace pedigree {

// One file, in which the protocols run side by side. If SPDL cannot express something, each such thing is named in
// an error that has a place but no file yet (see `attachText`), and nothing is returned. A goal that was generated,
// not stated, is only named in a warning and left out.
std::optional<std::string> writeSpdl(const std::vector<const Protocol*>& protocols, Diagnostics& diagnostics);

}  // namespace pedigree
