#include "core/text/decode.h"

#include <iconv.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "core/text/line_diff.h"

namespace pedigree {
namespace {

constexpr std::string_view byteOrderMark = "\xEF\xBB\xBF";

std::optional<std::string> convert(std::string_view bytes, const char* from, const char* to) {
  std::string input(bytes);
  std::string output(4 * input.size(), '\0');
  char* in = input.data();
  char* out = output.data();
  std::size_t inLeft = input.size();
  std::size_t outLeft = output.size();
  iconv_t converter = iconv_open(to, from);
  const bool converted = iconv(converter, &in, &inLeft, &out, &outLeft) != static_cast<std::size_t>(-1);
  iconv_close(converter);
  if (!converted) return std::nullopt;
  output.resize(output.size() - outLeft);
  return output;
}

bool isTooLarge(const std::filesystem::path& path) {
  std::error_code error;
  return std::filesystem::file_size(path, error) > mostBytes && !error;
}

const char* likelyEncoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[0] != '\0' && bytes[1] == '\0')) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || (bytes.size() > 1 && bytes[0] == '\0' && bytes[1] != '\0')) return "UTF-16BE";
  return "UTF-8";
}

struct Converted {
  std::string text;  // in UTF-8, with the file's mark and line ends
  const char* encoding = "UTF-8";
};

Converted toUtf8(std::string_view bytes) {
  if (std::ranges::all_of(bytes, [](unsigned char c) { return c > 0 && c < 0x80; })) return {std::string(bytes)};
  // Latin-1 comes last because it accepts every byte, the five that Windows-1252 leaves out among them.
  for (const char* encoding : {likelyEncoding(bytes), "WINDOWS-1252", "ISO-8859-1"}) {
    if (auto text = convert(bytes, encoding, "UTF-8")) return {std::move(*text), encoding};
  }
  return {std::string(bytes)};
}

std::string_view endOf(std::string_view line) {
  return line.substr(std::min(line.find_first_of("\r\n"), line.size()));
}

Lines withoutEnds(Lines lines) {
  for (std::string_view& line : lines) line.remove_suffix(endOf(line).size());
  return lines;
}

}  // namespace

std::string withLineEndsOf(std::string_view original, std::string_view text) {
  const std::string oldText = toUtf8(original).text;
  const std::size_t mark = oldText.starts_with(byteOrderMark) ? byteOrderMark.size() : 0;
  const Lines old = splitLines(std::string_view(oldText).substr(mark));
  const Lines lines = withoutEnds(splitLines(text));
  const std::vector<std::size_t> matches = matchLines(lines, withoutEnds(old));
  std::string result = oldText.substr(0, mark);
  std::string_view end = old.empty() || endOf(old.front()).empty() ? "\n" : endOf(old.front());
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (matches[i] != noLine && !endOf(old[matches[i]]).empty()) end = endOf(old[matches[i]]);
    result += lines[i];
    if (result.ends_with('\r') && end == "\n") end = "\r";  // Together they would end one line, not two.
    if (i + 1 < lines.size() || text.ends_with('\n')) result += end;
  }
  return result;
}

std::optional<std::string> encodeLike(std::string_view original, std::string_view text) {
  return convert(withLineEndsOf(original, text), "UTF-8", toUtf8(original).encoding);
}

bool isInCodePage(std::string_view bytes) {
  return !std::string_view(toUtf8(bytes).encoding).starts_with("UTF");
}

std::string decode(std::string_view bytes) {
  const std::string text = toUtf8(bytes).text;
  std::string result;
  for (std::size_t i = text.starts_with(byteOrderMark) ? byteOrderMark.size() : 0; i < text.size(); ++i) {
    const bool isReturn = text[i] == '\r';
    if (isReturn && i + 1 < text.size() && text[i + 1] == '\n') continue;
    result += isReturn ? '\n' : text[i];
  }
  return result;
}

std::string overlongWord() {
  return "a name or text can be " + std::to_string(mostBytesInWord) + " bytes long at most";
}

std::string overlargeImports() {
  return "the files that this one takes in are larger than " + std::to_string(mostMegabytes) + " MB together";
}

std::optional<std::string> readBytes(const std::filesystem::path& path) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error) || isTooLarge(path)) return std::nullopt;
  const std::ifstream file(path, std::ios::binary);
  if (!file) return std::nullopt;
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

std::optional<std::string> readTextFile(const std::filesystem::path& path) {
  const std::optional<std::string> bytes = readBytes(path);
  return bytes ? std::optional(decode(*bytes)) : std::nullopt;
}

std::string whyUnreadable(const std::filesystem::path& path) {
  std::error_code error;
  const std::filesystem::file_status status = std::filesystem::status(path, error);
  if (status.type() == std::filesystem::file_type::not_found)
    return std::filesystem::is_symlink(path, error) ? "it is a link that leads nowhere" : "there is no such file";
  if (error) return error.message();
  if (!std::filesystem::is_regular_file(status)) return "it is not a regular file";
  return isTooLarge(path) ? "it is larger than " + std::to_string(mostMegabytes) + " MB" : "it may not be read";
}

}  // namespace pedigree
