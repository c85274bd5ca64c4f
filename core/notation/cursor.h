// A reader's position in the tokens. It joins continued lines, and gathers the margin of the statement being read.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/notation/lexer.h"
#include "core/notation/source.h"

namespace pedigree::notation {

// Thrown to give up one statement. It never leaves the reader.
struct SyntaxError {
  Diagnostic diagnostic;
};

class Cursor {
 public:
  explicit Cursor(std::string_view text) : tokens_(tokenize(text)) {}

  const Token& peek();
  Token advance();
  // These test for a word or a symbol. `ahead` looks past the next token, on the same line.
  bool at(std::string_view spelling, std::size_t ahead = 0);
  bool atArrow(std::size_t ahead = 0);
  bool accept(std::string_view spelling);
  void expect(std::string_view spelling);
  std::string word(std::string_view what);
  std::vector<std::string> words(std::string_view what);  // one or more, with commas

  // A statement goes on while a bracket is open, and after a comma.
  bool open(std::string_view bracket);
  void close(std::string_view bracket);
  void continueLine();
  [[nodiscard]] bool isAtLineStart() const { return next_ > 0 && tokens_[next_ - 1].kind == Token::Kind::LineEnd; }

  // Skips to the next statement and starts its margin with the comments on the way.
  void beginStatement();
  // Takes the rest of the line, which may hold only a comment or a closing brace. After a block's opening brace,
  // anything may follow.
  Margin endStatement(bool opensBlock = false);
  // After an error, moves to where the next statement seems to start.
  void skipStatement();
  void skipLine();

  [[noreturn]] void failExpecting(std::string_view what);
  [[noreturn]] static void fail(Place place, std::string message);

  // Bounds the reader's recursion for as long as it lives.
  class Nesting {
   public:
    explicit Nesting(Cursor& cursor);
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;
    ~Nesting() { --*depth_; }

   private:
    std::size_t* depth_;
  };

 private:
  [[nodiscard]] bool spells(std::size_t index, std::string_view spelling) const;
  [[nodiscard]] bool startsStatement(std::size_t index) const;

  std::vector<Token> tokens_;
  std::size_t next_ = 0;
  std::size_t statementStart_ = 0;
  std::size_t depth_ = 0;
  std::vector<Token> brackets_;
  Margin margin_;
};

}  // namespace pedigree::notation
