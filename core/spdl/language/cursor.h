// A position in the tokens, with the complaints that the grammar makes about what it finds there.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "core/spdl/language/lexer.h"
#include "core/spdl/language/syntax.h"

namespace pedigree::spdl {

// Abandons the clause that is being read.
struct SyntaxError : std::runtime_error {
  SyntaxError(Place where, const std::string& message) : std::runtime_error(message), place(where) {}
  Place place;
};

class Cursor {
 public:
  explicit Cursor(const std::vector<Token>& tokens) : tokens_(tokens) {}

  [[nodiscard]] const Token& peek() const { return tokens_[next_]; }
  [[nodiscard]] bool atEnd() const { return peek().kind == Token::Kind::End; }
  // These three are for keywords and marks.
  [[nodiscard]] bool at(std::string_view text) const { return peek().text == text && peek().kind != Token::Kind::Text; }
  bool accept(std::string_view text);
  void expect(std::string_view text);

  const Token& take();
  Word name(std::string_view what = "a name");
  std::vector<Word> names();

  [[nodiscard]] SyntaxError unexpected(std::string_view expected) const;
  [[nodiscard]] Place afterPrevious() const;
  [[nodiscard]] bool startsLine() const;

  [[nodiscard]] std::size_t position() const { return next_; }
  // Goes on to the end of the broken clause that began at `start`, by one token at least.
  void skipClause(std::size_t start);

 private:
  const std::vector<Token>& tokens_;
  std::size_t next_ = 0;
};

}  // namespace pedigree::spdl
