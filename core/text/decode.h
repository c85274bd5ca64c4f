// Files as editors save them, turned into UTF-8 with plain line ends, and back.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace pedigree {

// Reads UTF-8 and UTF-16, with or without a byte-order mark; anything else is taken for Windows-1252.
std::string decode(std::string_view bytes);

// `text` as the file `original` would hold it, so that a line that both have keeps its bytes. A new line ends like the
// one above it. Nothing if the file's code page lacks one of the characters.
std::optional<std::string> encodeLike(std::string_view original, std::string_view text);

// The same line ends, in UTF-8.
std::string withLineEndsOf(std::string_view original, std::string_view text);

// Whether the file is in neither UTF-8 nor UTF-16, so that what its bytes above 127 mean is a guess.
bool isInCodePage(std::string_view bytes);

// Of a file, and of all that it imports or includes together.
inline constexpr std::size_t mostMegabytes = 2;
inline constexpr std::size_t mostBytes = mostMegabytes << 20U;
// Of a name or a quoted text, in every notation.
inline constexpr std::size_t mostBytesInWord = 2000;
// "a name or text can be 2000 bytes long at most"
std::string overlongWord();
// "the files that this one takes in are larger than 2 MB together"
std::string overlargeImports();

// The content of a regular file, or nothing if it cannot be read or is larger than that.
std::optional<std::string> readBytes(const std::filesystem::path& path);
// The same, decoded.
std::optional<std::string> readTextFile(const std::filesystem::path& path);
// After that has failed: "there is no such file".
std::string whyUnreadable(const std::filesystem::path& path);

inline bool isContinuationByte(char c) {
  return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U;
}

}  // namespace pedigree
