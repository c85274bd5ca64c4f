#include "core/spdl/language/parser.h"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "core/spdl/language/cursor.h"
#include "core/spdl/language/term_grammar.h"
#include "core/text/wording.h"

namespace pedigree::spdl {
namespace {

using Kind = Clause::Kind;

enum class Level : std::uint8_t { File, Protocol, Role };

// The keyword that opens a clause, and the one level at which it may stand if there is one.
struct Opening {
  std::string_view keyword;
  Kind kind;
  std::optional<Level> level;
};

constexpr std::array openings{
    Opening{"send", Kind::Send, Level::Role},
    Opening{"recv", Kind::Receive, Level::Role},
    Opening{"claim", Kind::Claim, Level::Role},
    Opening{"var", Kind::Variable},
    Opening{"fresh", Kind::Fresh},
    Opening{"const", Kind::Constant},
    Opening{"role", Kind::Role, Level::Protocol},
    Opening{"protocol", Kind::Protocol, Level::File},
    Opening{"usertype", Kind::UserType, Level::File},
    Opening{"hashfunction", Kind::HashFunction},
    Opening{"function", Kind::HashFunction},
    Opening{"match", Kind::Match, Level::Role},
    Opening{"not", Kind::Mismatch, Level::Role},
    Opening{"read", Kind::Receive, Level::Role},
    Opening{"knows", Kind::Knows, Level::Role},
    Opening{"inversekeys", Kind::InverseKeys},
    Opening{"inversekeyfunctions", Kind::InverseKeyFunctions},
    Opening{"compromised", Kind::Compromised},
    Opening{"untrusted", Kind::Untrusted, Level::File},
    Opening{"option", Kind::Option, Level::File},
};

std::string inWords(Level level) {
  if (level == Level::File) return "outside any protocol";
  return level == Level::Protocol ? "directly inside a protocol" : "inside a role";
}

class Parser {
 public:
  Parser(const std::vector<Token>& tokens, std::deque<Expression>& store, Options& options, Diagnostics& diagnostics)
      : cursor_(tokens), terms_(cursor_, store, options), options_(options), diagnostics_(diagnostics) {}

  std::vector<Clause> clauses(Level level) {
    std::vector<Clause> found;
    while (!endsBlock(level)) {
      const std::size_t start = cursor_.position();
      try {
        if (std::optional<Clause> next = clause(level)) found.push_back(std::move(*next));
      } catch (const SyntaxError& error) {
        report(error);
        cursor_.skipClause(start);
      }
    }
    return found;
  }

 private:
  // A block whose brace is missing ends where the next one of its kind begins.
  [[nodiscard]] bool endsBlock(Level level) const {
    if (cursor_.atEnd()) return true;
    if (level == Level::File) return false;
    return cursor_.at("}") || cursor_.at("protocol") ||
           (level == Level::Role && (cursor_.at("role") || cursor_.at("singular")));
  }

  std::optional<Clause> clause(Level level) {
    if (cursor_.accept(";")) return std::nullopt;
    if (cursor_.accept("macro")) {
      terms_.defineMacro();
    } else if (level == Level::File && cursor_.accept("run")) {
      skipRun();
    } else {
      Clause result = head(level);
      content(result);
      return result;
    }
    endClause();
    return std::nullopt;
  }

  // A fixed scenario, from the days when Scyther needed one. Claims are about all runs, so it adds nothing.
  void skipRun() {
    cursor_.name("a protocol's name");
    cursor_.expect(".");
    cursor_.name("a role's name");
    terms_.arguments();
  }

  Clause head(Level level) {
    Clause result{.place = cursor_.peek().place};
    result.isSingular = cursor_.accept("singular");
    if (result.isSingular && !cursor_.at("role")) throw cursor_.unexpected("'role'");
    result.isSecret = cursor_.accept("secret");
    if (result.isSecret && !cursor_.at("var") && !cursor_.at("function") && !cursor_.at("hashfunction")) {
      cursor_.accept("const");
      result.kind = Kind::Constant;
      return result;
    }
    const auto* opening = std::ranges::find_if(openings, [&](const Opening& one) { return cursor_.at(one.keyword); });
    if (opening == openings.end()) throw unknownClause(level);
    if (opening->level && opening->level != level) {
      throw SyntaxError(cursor_.peek().place, quote(opening->keyword) + " belongs " + inWords(*opening->level));
    }
    cursor_.take();
    result.kind = opening->kind;
    return result;
  }

  [[nodiscard]] SyntaxError unknownClause(Level level) const {
    std::vector<std::string> keywords{"macro", "secret", "include"};
    for (const Opening& opening : openings) keywords.emplace_back(opening.keyword);
    constexpr std::array expected{"a declaration or a protocol", "a declaration or a role",
                                  "a declaration or an event"};
    const SyntaxError error = cursor_.unexpected(expected.at(static_cast<std::size_t>(level)));
    const bool isWord = cursor_.peek().kind == Token::Kind::Name;
    return {error.place, error.what() + (isWord ? suggestion(cursor_.peek().text, keywords) : "")};
  }

  void content(Clause& result) {
    switch (result.kind) {
      case Kind::Protocol:
      case Kind::Role:
        block(result);
        return;
      case Kind::Option:
        if (cursor_.peek().kind != Token::Kind::Text) throw cursor_.unexpected("options in quotation marks");
        result.name = {cursor_.peek().text, cursor_.peek().place};
        cursor_.take();
        readOption(result, options_, diagnostics_);
        return;
      case Kind::UserType:
      case Kind::HashFunction:
        result.names = cursor_.names();
        break;
      case Kind::Constant:
      case Kind::Fresh:
      case Kind::Variable:
        result.names = cursor_.names();
        if (cursor_.accept(":")) result.types = cursor_.names();
        break;
      case Kind::Compromised:
      case Kind::Untrusted:
      case Kind::Knows:
        result.terms = terms_.list();
        break;
      case Kind::Send:
      case Kind::Receive:
      case Kind::Claim:
        event(result);
        break;
      case Kind::Mismatch:
        cursor_.expect("match");
        [[fallthrough]];
      case Kind::Match:
      case Kind::InverseKeys:
      case Kind::InverseKeyFunctions:
        result.terms = terms_.arguments();
        if (result.terms.size() != 2) throw SyntaxError(result.place, "this takes two terms; put a tuple in brackets");
        break;
    }
    endClause();
  }

  void event(Clause& result) {
    const bool isClaim = result.kind == Kind::Claim;
    if (cursor_.accept("_")) {
      result.name = cursor_.name("a label");
    } else if (!isClaim) {
      throw cursor_.unexpected("'_' and a label, as in send_1");
    }
    result.terms = terms_.arguments();
    if (isClaim && result.terms.size() < 2) {
      throw SyntaxError(result.place, "a claim needs its role and its kind, as in claim(I, Alive)");
    }
    if (!isClaim && result.terms.size() < 3) {
      throw SyntaxError(result.place, "an event needs a sender, a recipient and a message, as in send_1(I, R, n)");
    }
    // The kind of a claim may come in one tuple with its terms.
    while (isClaim && result.terms[1]->kind == Expression::Kind::Pair) {
      const Expression* both = std::exchange(result.terms[1], result.terms[1]->right);
      result.terms.insert(result.terms.begin() + 1, both->left);
    }
    if (isClaim) return;
    result.terms = {result.terms[0], result.terms[1], terms_.tupleOf({result.terms.begin() + 2, result.terms.end()})};
  }

  void block(Clause& result) {
    const bool isProtocol = result.kind == Kind::Protocol;
    try {
      blockHeading(result);
    } catch (const SyntaxError& error) {
      // Reading the body all the same keeps its clauses from being reported as misplaced.
      report(error);
      while (!cursor_.atEnd() && !cursor_.startsLine() && !cursor_.at("{")) cursor_.take();
      cursor_.accept("{");
    }
    result.body = clauses(isProtocol ? Level::Protocol : Level::Role);
    if (cursor_.accept("}")) return;
    report(
        {result.place, (isProtocol ? "protocol " : "role ") + quote(result.name.text) + " is never closed with '}'"});
  }

  void blockHeading(Clause& result) {
    result.name = cursor_.name();
    if (result.kind == Kind::Protocol) {
      cursor_.expect("(");
      result.names = cursor_.names();
      cursor_.expect(")");
    }
    cursor_.expect("{");
  }

  void endClause() {
    if (cursor_.accept(";")) return;
    if (!cursor_.startsLine() && !cursor_.atEnd() && !cursor_.at("}")) throw cursor_.unexpected("';'");
    report({cursor_.afterPrevious(), "a ';' is missing here"});
  }

  void report(const SyntaxError& error) { diagnostics_.push_back(errorAt(error.place, error.what())); }

  Cursor cursor_;
  TermGrammar terms_;
  Options& options_;
  Diagnostics& diagnostics_;
};

}  // namespace

Syntax parse(const std::vector<Token>& tokens, Options& options, Diagnostics& diagnostics) {
  Syntax syntax;
  syntax.clauses = Parser(tokens, syntax.expressions, options, diagnostics).clauses(Level::File);
  return syntax;
}

}  // namespace pedigree::spdl
