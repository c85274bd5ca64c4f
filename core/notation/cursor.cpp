#include "core/notation/cursor.h"

#include <algorithm>
#include <utility>

namespace pedigree::notation {
namespace {

constexpr std::size_t mostTokensInStatement = 50'000;
constexpr std::size_t mostNamesInList = 200;

std::string describe(const Token& token) {
  switch (token.kind) {
    case Token::Kind::End:
      return "the end of the text";
    case Token::Kind::LineEnd:
    case Token::Kind::Comment:
      return "the end of the line";
    case Token::Kind::Text:
      return "\"" + token.text + "\"";
    default:
      return "'" + token.text + "'";
  }
}

bool endsLine(const Token& token) {
  return token.kind == Token::Kind::LineEnd || token.kind == Token::Kind::Comment || token.kind == Token::Kind::End;
}

int bracketChange(const Token& token) {
  if (token.kind != Token::Kind::Symbol || token.text.size() != 1) return 0;
  if (token.text.find_first_of("({[<") != std::string::npos) return 1;
  return token.text.find_first_of(")}]>") != std::string::npos ? -1 : 0;
}

}  // namespace

Cursor::Nesting::Nesting(Cursor& cursor) : depth_(&cursor.depth_) {
  if (*depth_ >= maxTermDepth) fail(cursor.peek().place, "this is nested too deeply");
  ++*depth_;
}

const Token& Cursor::peek() {
  if (!brackets_.empty()) continueLine();
  return tokens_[next_];
}

Token Cursor::advance() {
  Token token = peek();
  if (next_ - statementStart_ > mostTokensInStatement && !endsLine(token))
    fail(margin_.place, "this statement is too long");
  if (token.kind != Token::Kind::End) ++next_;
  if (token.kind == Token::Kind::Word) margin_.mentions.emplace(token.text, token.place);
  if (token.kind == Token::Kind::Symbol && token.text == ",") continueLine();
  return token;
}

bool Cursor::spells(std::size_t index, std::string_view spelling) const {
  const Token& token = tokens_[std::min(index, tokens_.size() - 1)];
  return (token.kind == Token::Kind::Word || token.kind == Token::Kind::Symbol) && token.text == spelling;
}

bool Cursor::at(std::string_view spelling, std::size_t ahead) {
  peek();
  return spells(next_ + ahead, spelling);
}

bool Cursor::atArrow(std::size_t ahead) {
  return at("->", ahead) || at("~>", ahead) || at("*", ahead);
}

bool Cursor::accept(std::string_view spelling) {
  if (!at(spelling)) return false;
  advance();
  return true;
}

void Cursor::expect(std::string_view spelling) {
  if (!accept(spelling)) failExpecting("'" + std::string(spelling) + "'");
}

std::string Cursor::word(std::string_view what) {
  if (peek().kind != Token::Kind::Word) failExpecting(what);
  return advance().text;
}

std::vector<std::string> Cursor::words(std::string_view what) {
  std::vector<std::string> result{word(what)};
  while (accept(",")) {
    if (result.size() >= mostNamesInList) fail(peek().place, "this list is too long");
    result.push_back(word(what));
  }
  return result;
}

bool Cursor::open(std::string_view bracket) {
  if (!at(bracket)) return false;
  brackets_.push_back(advance());
  return true;
}

void Cursor::close(std::string_view bracket) {
  const Token opening = brackets_.back();
  if (!at(bracket)) {
    const bool ranOver =
        peek().kind == Token::Kind::End || (peek().place.line > opening.place.line && startsStatement(next_));
    if (ranOver) fail(opening.place, "this '" + opening.text + "' is never closed");
    failExpecting("'" + std::string(bracket) + "' to close the '" + opening.text + "' at " +
                  std::to_string(opening.place.line) + ":" + std::to_string(opening.place.column));
  }
  advance();
  brackets_.pop_back();
}

void Cursor::continueLine() {
  for (; endsLine(tokens_[next_]) && tokens_[next_].kind != Token::Kind::End; ++next_) {
    if (tokens_[next_].kind == Token::Kind::Comment) margin_.above.push_back(tokens_[next_].text);
  }
}

void Cursor::beginStatement() {
  margin_ = {};
  brackets_.clear();
  for (; endsLine(tokens_[next_]) && tokens_[next_].kind != Token::Kind::End; ++next_) {
    const Token& token = tokens_[next_];
    const bool isBlankLine = next_ == 0 || tokens_[next_ - 1].kind == Token::Kind::LineEnd;
    if (token.kind == Token::Kind::Comment || isBlankLine) margin_.above.push_back(token.text);
  }
  statementStart_ = next_;
  margin_.place = tokens_[next_].place;
}

Margin Cursor::endStatement(bool opensBlock) {
  if (!accept(".")) accept(";");  // Papers end their lines so.
  if (!opensBlock && !endsLine(peek()) && !at("}")) failExpecting("the end of the line");
  if (peek().kind == Token::Kind::Comment) margin_.beside = advance().text;
  if (peek().kind == Token::Kind::LineEnd) advance();
  return std::exchange(margin_, {});
}

bool Cursor::startsStatement(std::size_t index) const {
  if (index > 0 && tokens_[index - 1].kind != Token::Kind::LineEnd) return false;
  if (spells(index, "}") || (spells(index + 1, ":") && spells(index + 2, "new"))) return true;
  return (spells(index + 1, "->") && spells(index + 3, ":")) || spells(index, "goal") || spells(index, "let") ||
         spells(index, "protocol");
}

void Cursor::skipStatement() {
  brackets_.clear();
  const std::size_t failure = next_;
  int balance = 0;
  for (next_ = statementStart_; tokens_[next_].kind != Token::Kind::End;) {
    balance += bracketChange(tokens_[next_]);
    if (tokens_[next_++].kind != Token::Kind::LineEnd) continue;
    const bool goesOn = balance > 0 || next_ <= failure || (next_ > 1 && spells(next_ - 2, ","));
    if (!goesOn || startsStatement(next_)) return;
  }
}

void Cursor::skipLine() {
  brackets_.clear();
  next_ = statementStart_;
  while (tokens_[next_].kind != Token::Kind::End && tokens_[next_++].kind != Token::Kind::LineEnd) {
  }
}

void Cursor::failExpecting(std::string_view what) {
  const Token& found = peek();
  if (found.kind == Token::Kind::Invalid) fail(found.place, found.text);
  fail(found.place, "expected " + std::string(what) + ", found " + describe(found));
}

void Cursor::fail(Place place, std::string message) {
  throw SyntaxError{errorAt(place, std::move(message))};
}

}  // namespace pedigree::notation
