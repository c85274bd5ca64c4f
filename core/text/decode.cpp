#include "core/text/decode.h"

#include <iconv.h>

#include <algorithm>
#include <fstream>
#include <sstream>

namespace pedigree {
namespace {

std::optional<std::string> convert(std::string_view bytes, const char* encoding) {
  std::string input(bytes);
  std::string output(4 * input.size(), '\0');
  char* in = input.data();
  char* out = output.data();
  std::size_t inLeft = input.size();
  std::size_t outLeft = output.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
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

std::string toUtf8(std::string_view bytes) {
  if (std::ranges::all_of(bytes, [](unsigned char c) { return c > 0 && c < 0x80; })) return std::string(bytes);
  // Latin-1 comes last because it accepts every byte, the five that Windows-1252 leaves out among them.
  for (const char* encoding : {likelyEncoding(bytes), "WINDOWS-1252", "ISO-8859-1"}) {
    if (auto text = convert(bytes, encoding)) return *text;
  }
  return std::string(bytes);
}

}  // namespace

std::string decode(std::string_view bytes) {
  const std::string text = toUtf8(bytes);
  const std::string_view mark = "\xEF\xBB\xBF";
  std::string result;
  for (std::size_t i = text.starts_with(mark) ? mark.size() : 0; i < text.size(); ++i) {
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

std::optional<std::string> readTextFile(const std::filesystem::path& path) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error) || isTooLarge(path)) return std::nullopt;
  const std::ifstream file(path, std::ios::binary);
  if (!file) return std::nullopt;
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return decode(bytes.str());
}

std::string whyUnreadable(const std::filesystem::path& path) {
  std::error_code error;
  const std::filesystem::file_status status = std::filesystem::status(path, error);
  if (status.type() == std::filesystem::file_type::not_found) return "there is no such file";
  if (error) return error.message();
  if (!std::filesystem::is_regular_file(status)) return "it is not a regular file";
  return isTooLarge(path) ? "it is larger than " + std::to_string(mostMegabytes) + " MB" : "it may not be read";
}

}  // namespace pedigree
