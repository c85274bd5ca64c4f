// Files as editors save them, turned into UTF-8 with plain line ends.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace pedigree {

// Reads UTF-8 and UTF-16, with or without a byte-order mark; anything else is taken for Windows-1252.
std::string decode(std::string_view bytes);

// Of a file, and of all that it imports or includes together.
inline constexpr std::size_t mostMegabytes = 2;
inline constexpr std::size_t mostBytes = mostMegabytes << 20U;
// Of a name or a quoted text, in every notation.
inline constexpr std::size_t mostBytesInWord = 2000;
// "a name or text can be 2000 bytes long at most"
std::string overlongWord();
// "the files that this one takes in are larger than 2 MB together"
std::string overlargeImports();

// The decoded content of a regular file, or nothing if it cannot be read or is larger than that.
std::optional<std::string> readTextFile(const std::filesystem::path& path);
// After that has failed: "there is no such file".
std::string whyUnreadable(const std::filesystem::path& path);

inline bool isContinuationByte(char c) {
  return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U;
}

}  // namespace pedigree
