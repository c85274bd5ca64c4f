// Writing a file so that a failure leaves the old one intact: the new one is made beside it, then renamed.
//
// A rename cannot keep a file's other hard links, nor an owner that we may not give it. Such a file is overwritten in
// place, and its old bytes are put back if that fails.
#pragma once

#include <filesystem>
#include <string_view>

#include "core/text/diagnostic.h"

namespace pedigree {

// A link is followed, and the old file's owner, group, permissions, attributes and hard links are kept. On failure,
// says why in `diagnostics`.
bool replaceFile(const std::filesystem::path& path, std::string_view bytes, Diagnostics& diagnostics);

// The absolute path, free of links, that writing to `path` reaches. No file need be there yet.
std::filesystem::path realPath(const std::filesystem::path& path);

// `path` without "." and "..", where it can lose them: after a link to a folder, ".." is not the folder of the link.
std::filesystem::path normalPath(const std::filesystem::path& path);

}  // namespace pedigree
