// Files as editors save them, turned into UTF-8 with plain line ends.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace pedigree {

// Reads UTF-8 and UTF-16, with or without a byte-order mark; anything else is taken for Windows-1252.
std::string decode(std::string_view bytes);

// The decoded content of a regular file, or nothing if it cannot be read.
std::optional<std::string> readTextFile(const std::filesystem::path& path);

inline bool isContinuationByte(char c) {
  return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U;
}

}  // namespace pedigree
