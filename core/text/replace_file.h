// Writing a file so that a failure leaves the old one intact: the new one is made beside it, then renamed.
#pragma once

#include <filesystem>
#include <string_view>

#include "core/text/diagnostic.h"

namespace pedigree {

// A link is followed, and the old file's permissions are kept. On failure, says why in `diagnostics`.
bool replaceFile(const std::filesystem::path& path, std::string_view bytes, Diagnostics& diagnostics);

}  // namespace pedigree
