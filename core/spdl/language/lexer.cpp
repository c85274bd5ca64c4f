#include "core/spdl/language/lexer.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string>
#include <utility>

#include "core/text/decode.h"

namespace pedigree::spdl {
namespace {

using namespace std::string_view_literals;

constexpr std::array keywords{"claim"sv,       "compromised"sv,  "const"sv,    "fresh"sv,
                              "function"sv,    "hashfunction"sv, "include"sv,  "inversekeyfunctions"sv,
                              "inversekeys"sv, "knows"sv,        "macro"sv,    "match"sv,
                              "not"sv,         "option"sv,       "protocol"sv, "read"sv,
                              "recv"sv,        "role"sv,         "run"sv,      "secret"sv,
                              "send"sv,        "singular"sv,     "trusted"sv,  "untrusted"sv,
                              "usertype"sv,    "var"sv};
static_assert(std::ranges::is_sorted(keywords));

// What a word processor or a web page leaves in pasted text: unbreakable, thin and invisible spaces, curly quotes.
constexpr std::array pastedSpaces{"\u00A0"sv, "\u2002"sv, "\u2003"sv, "\u2009"sv,
                                  "\u200B"sv, "\u202F"sv, "\u3000"sv, "\uFEFF"sv};
constexpr std::array quotes{R"(")"sv, "\u201C"sv, "\u201D"sv};

// A file may be included many times over, so a few small ones could multiply without these limits.
constexpr std::size_t maxIncludes = 1000;
constexpr std::size_t maxIncludeDepth = 32;

// What the lexers of all files share.
struct Stream {
  Sources& sources;
  const ImportFinder& finder;
  Diagnostics& diagnostics;
  std::vector<Token> tokens;
  std::vector<std::string> openPaths;
  std::string lastFound;  // the path of the file that was opened last
  std::size_t includes = 0;
  std::size_t includedBytes = 0;
};

// Paths beside which an included file is looked for. Scyther tries the folder of the file that it found last, the
// current folder and those in SCYTHERDIR. It is mostly run in the model's own folder, so that comes before the current.
std::vector<std::string> neighboursOfIncludes(const std::string& includer, const Stream& stream) {
  const std::string anyFile = "model.spdl";
  std::vector<std::string> paths{stream.lastFound, includer, stream.openPaths.front(), anyFile};
  const char* listed = std::getenv("SCYTHERDIR");  // NOLINT(concurrency-mt-unsafe): nothing sets a variable
  for (std::string_view rest = listed == nullptr ? "" : listed; !rest.empty();) {
    const std::string_view folder = rest.substr(0, rest.find_first_of(":;\n"));
    if (!folder.empty()) paths.push_back(std::string(folder) + "/" + anyFile);
    rest.remove_prefix(std::min(folder.size() + 1, rest.size()));
  }
  return paths;
}

class Lexer {
 public:
  Lexer(const Sources::File& file, Stream& stream)
      : file_(file), stream_(stream), rest_(file.text), place_{file.linesBefore + 1, 1} {}

  void run() {
    stream_.openPaths.push_back(file_.path);
    stream_.lastFound = file_.path;
    for (skipBlanks(); !rest_.empty(); skipBlanks()) {
      const Token token = next();
      if (token.text.size() > mostBytesInWord) fail(token.place, overlongWord());
      if (token.kind == Token::Kind::Keyword && token.text == "include") {
        include(token.place);
      } else {
        stream_.tokens.push_back(token);
      }
    }
    stream_.openPaths.pop_back();
  }

 private:
  std::string_view take(std::size_t bytes) {
    const std::string_view taken = rest_.substr(0, bytes);
    for (const char c : taken) {
      if (c == '\n') {
        place_ = {place_.line + 1, 1};
      } else if (!isContinuationByte(c)) {
        ++place_.column;
      }
    }
    rest_.remove_prefix(taken.size());
    return taken;
  }

  // The length of the option that the text goes on with, or zero.
  template <typename Options>
  [[nodiscard]] std::size_t lengthOf(const Options& options, std::size_t offset = 0) const {
    for (const std::string_view option : options) {
      if (rest_.substr(offset).starts_with(option)) return option.size();
    }
    return 0;
  }

  void skipBlanks() {
    while (!rest_.empty()) {
      const char c = rest_.front();
      if (c == ' ' || (c >= '\t' && c <= '\r')) {
        take(1);
      } else if (c == '#' || rest_.starts_with("//")) {
        take(rest_.find('\n'));
      } else if (rest_.starts_with("/*")) {
        skipBlockComment();
      } else if (static_cast<unsigned char>(c) < 0x80U || take(lengthOf(pastedSpaces)).empty()) {
        return;
      }
    }
  }

  void skipBlockComment() {
    const std::size_t end = rest_.find("*/", 2);
    if (end == std::string_view::npos) fail(place_, "this comment is never closed with '*/'");
    take(end == std::string_view::npos ? end : end + 2);
  }

  Token next() {
    const Place place = place_;
    std::size_t length = 1;
    if (isNameCharacter(rest_.front()) || (rest_.front() == '@' && rest_.size() > 1 && isNameCharacter(rest_[1]))) {
      while (length < rest_.size() && isNameCharacter(rest_[length])) ++length;
      const std::string_view word = take(length);
      return {isKeyword(word) ? Token::Kind::Keyword : Token::Kind::Name, word, place};
    }
    if (lengthOf(quotes) > 0) return {Token::Kind::Text, quotedText(), place};
    while (length < rest_.size() && isContinuationByte(rest_[length])) ++length;
    return {Token::Kind::Mark, take(length), place};
  }

  std::string_view quotedText() {
    const Place start = place_;
    take(lengthOf(quotes));
    std::size_t length = 0;
    while (length < rest_.size() && rest_[length] != '\n' && lengthOf(quotes, length) == 0) ++length;
    const std::string_view text = take(length);
    if (take(lengthOf(quotes)).empty()) fail(start, "this quotation mark is never closed");
    return text;
  }

  void include(Place place) {
    skipBlanks();
    if (lengthOf(quotes) == 0) {
      fail(place, "expected a file name in quotation marks after 'include'");
      return;
    }
    const Place namePlace = place_;
    const std::string name(quotedText());
    skipBlanks();
    if (rest_.starts_with(';')) take(1);
    splice(name, namePlace);
  }

  void splice(const std::string& name, Place place) {
    if (++stream_.includes > maxIncludes || stream_.openPaths.size() > maxIncludeDepth) {
      fail(place, "there are too many includes, or they nest too deeply");
      return;
    }
    if (stream_.includedBytes > mostBytes) return;
    std::optional<ImportedFile> found;
    std::optional<std::string> whyNot;
    for (const std::string& neighbour : neighboursOfIncludes(file_.path, stream_)) {
      found = stream_.finder(name, neighbour);
      if (!found) whyNot = whyNotImported(name, neighbour);
      if (found || whyNot) break;
    }
    stream_.includedBytes += found ? found->text.size() : 0;
    if (!found) {
      fail(place, whyNot.value_or("cannot find the included file '" + name +
                                  "' beside this file, in the current folder or in those that SCYTHERDIR lists"));
    } else if (stream_.includedBytes > mostBytes) {
      fail(place, overlargeImports());
    } else if (std::ranges::count(stream_.openPaths, found->path) > 0) {
      fail(place, "'" + name + "' includes itself");
    } else {
      Lexer(stream_.sources.add(std::move(found->path), std::move(found->text), place), stream_).run();
    }
  }

  void fail(Place place, std::string message) { stream_.diagnostics.push_back(errorAt(place, std::move(message))); }

  const Sources::File& file_;
  Stream& stream_;
  std::string_view rest_;
  Place place_;
};

}  // namespace

bool isKeyword(std::string_view word) {
  return word.size() > 2 && word.front() >= 'c' && std::ranges::binary_search(keywords, word);
}

bool isNameCharacter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '^' || c == '-' ||
         c == '!' || c == '\'';
}

std::vector<Token> tokenise(const Sources::File& file, Sources& sources, const ImportFinder& finder,
                            Diagnostics& diagnostics) {
  Stream stream{sources, finder, diagnostics};
  stream.tokens.reserve(file.text.size() / 3);
  Lexer(file, stream).run();
  stream.tokens.push_back({.place = stream.tokens.empty() ? Place{1, 1} : stream.tokens.back().place});
  return std::move(stream.tokens);
}

}  // namespace pedigree::spdl
