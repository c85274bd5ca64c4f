#include "core/spdl/language/cursor.h"

namespace pedigree::spdl {
namespace {

int nesting(const Token& token) {
  if (token.kind != Token::Kind::Mark) return 0;
  return static_cast<int>(token.text == "{") - static_cast<int>(token.text == "}");
}

}  // namespace

const Token& Cursor::take() {
  return atEnd() ? peek() : tokens_[next_++];
}

bool Cursor::accept(std::string_view text) {
  if (!at(text)) return false;
  ++next_;
  return true;
}

void Cursor::expect(std::string_view text) {
  if (!accept(text)) throw unexpected(quote(text));
}

Word Cursor::name(std::string_view what) {
  if (peek().kind != Token::Kind::Name) throw unexpected(what);
  const Token& token = take();
  if (at("_")) throw SyntaxError(peek().place, "a name in SPDL cannot hold '_'; use '-' instead");
  return {token.text, token.place};
}

std::vector<Word> Cursor::names() {
  std::vector<Word> words{name()};
  while (accept(",")) words.push_back(name());
  return words;
}

SyntaxError Cursor::unexpected(std::string_view expected) const {
  const std::string start = "expected " + std::string(expected);
  if (atEnd()) return {afterPrevious(), start + ", but the file ends"};
  if (peek().kind == Token::Kind::Mark && static_cast<unsigned char>(peek().text.front()) < ' ') {
    return {peek().place, start + ", but found a control character, such as a terminal's colour codes leave"};
  }
  const char* kind = peek().kind == Token::Kind::Keyword ? "the keyword " : "";
  return {peek().place, start + ", but found " + kind + quote(peek().text)};
}

Place Cursor::afterPrevious() const {
  if (next_ == 0) return peek().place;
  const Token& previous = tokens_[next_ - 1];
  return {previous.place.line, previous.place.column + static_cast<int>(previous.text.size())};
}

bool Cursor::startsLine() const {
  return next_ == 0 || tokens_[next_ - 1].place.line != peek().place.line;
}

void Cursor::skipClause(std::size_t start) {
  if (next_ == start) take();
  int depth = 0;
  for (std::size_t i = start; i < next_; ++i) depth += nesting(tokens_[i]);
  while (!atEnd() && !accept(";")) {
    const bool closesBlock = at("}") && depth <= 0;
    if (startsLine() && (closesBlock || peek().kind == Token::Kind::Keyword)) return;
    depth += nesting(take());
  }
}

}  // namespace pedigree::spdl
