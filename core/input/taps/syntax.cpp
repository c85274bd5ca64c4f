#include "core/input/taps/syntax.h"

#include <algorithm>
#include <cctype>

#include "core/input/taps/tokens.h"
#include "core/text/wording.h"

namespace pedigree::taps {
namespace {

// The work of reading grows faster than the model, so it is bounded more tightly than a file.
constexpr std::size_t mostTokens = 50'000;
constexpr std::size_t mostItems = 500;

// Items have no separator: each ends where nothing can continue it.
class Parser {
 public:
  explicit Parser(std::string_view text) : tokens_(tokenize(text)) {}

  Syntax parse() {
    if (tokens_.size() > mostTokens) throw errorAt(tokens_[mostTokens].place, "this model is too long");
    syntax_.place = peek().place;
    expect("Protocol");
    syntax_.name = word("the protocol's name");
    const std::map<std::string, void (Parser::*)()> sections{{"Definitions", &Parser::definition},
                                                             {"Transitions", &Parser::transition},
                                                             {"Axioms", &Parser::axiom},
                                                             {"Labels", &Parser::label},
                                                             {"Goals", &Parser::goal}};
    while (!peek().text.empty()) {
      const auto section = sections.find(peek().text);
      if (section == sections.end()) {
        fail("Definitions, Transitions, Axioms, Labels or Goals",
             suggestion(peek().text, {"Definitions", "Transitions", "Axioms", "Labels", "Goals"}));
      }
      ++next_;
      expect("{");
      while (!accept("}")) {
        if (++items_ > mostItems) throw errorAt(peek().place, "this model is too long");
        (this->*section->second)();
      }
    }
    return syntax_;
  }

 private:
  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const {
    return tokens_[std::min(next_ + ahead, tokens_.size() - 1)];
  }

  [[noreturn]] void fail(const std::string& expected, const std::string& hint = "") const {
    const std::string found = peek().text.empty() ? "the end of the file" : "'" + peek().text + "'";
    throw errorAt(peek().place, "expected " + expected + ", found " + found + hint);
  }

  bool accept(std::string_view text) {
    if (peek().text != text) return false;
    ++next_;
    return true;
  }

  void expect(const std::string& text) {
    if (!accept(text)) fail("'" + text + "'");
  }

  std::string word(const std::string& what) {
    if (!peek().isWord) fail(what);
    return tokens_[next_++].text;
  }

  std::vector<std::string> words(const std::string& what) {
    std::vector<std::string> found{word(what)};
    while (accept(",")) found.push_back(word(what));
    return found;
  }

  template <typename Content>
  [[nodiscard]] Placed<Content> placed(Content content, std::size_t first) const {
    std::string text;
    for (std::size_t i = first; i < next_; ++i)
      text += (i > first && tokens_[i].followsSpace ? " " : "") + tokens_[i].text;
    return {std::move(content), tokens_[first].place, text};
  }

  template <typename Parse>
  auto nested(const Parse& parse) {
    if (++depth_ > maxTermDepth) throw errorAt(peek().place, "this is nested too deeply");
    auto result = parse();
    --depth_;
    return result;
  }

  void definition() {
    const Place place = peek().place;
    const std::string name = word("a name to define");
    expect("=");
    if (!definitions_.emplace(name, term()).second) throw errorAt(place, "'" + name + "' is defined twice");
  }

  void transition() {
    const std::size_t first = next_;
    Transition result;
    if (peek(1).text == ":" || peek(1).text == ",") {
      result.nonces = words("a nonce variable");
      expect(":");
    }
    result.guard = formula();
    expect("-");
    result.name = word("the transition's name");
    expect("->");
    result.output = term();
    syntax_.transitions.push_back(placed(result, first));
  }

  void axiom() {
    const std::size_t first = next_;
    if (peek(1).text != "injective" && peek(1).text != "hash") {
      const Formula stated = formula();
      syntax_.axioms.push_back(placed(stated, first));
      return;
    }
    const std::string function = word("a function");
    (word("") == "hash" ? syntax_.hashes : syntax_.injective).push_back(function);
  }

  void label() {
    const std::size_t first = next_;
    const std::vector<std::string> names = words("a nonce variable, an annotation or a transition");
    expect(":");
    const Formula stated = formula();
    for (const std::string& name : names) syntax_.labels.push_back(placed(std::pair{name, stated}, first));
  }

  void goal() {
    const std::size_t first = next_;
    const Formula stated = formula();
    syntax_.goals.push_back(placed(stated, first));
  }

  std::vector<Term> termsUntil(const std::string& closing) {
    std::vector<Term> terms;
    while (!accept(closing)) {
      if (!terms.empty() && !accept(",")) fail("',' or '" + closing + "'");
      if (terms.size() >= maxTermDepth) fail("a shorter list");
      terms.push_back(term());
    }
    return terms;
  }

  // An argument list follows its function at once, so that a bracket on the next line starts the next item.
  bool opensArguments() { return !peek().followsSpace && accept("("); }

  Term application(const std::string& function, Place place) {
    const std::vector<Term> arguments = termsUntil(")");
    const bool isBuiltIn = function == "cons" || function == "enc";
    if (arguments.empty() || (isBuiltIn && arguments.size() != 2))
      throw errorAt(place, "'" + function + "' takes " + (isBuiltIn ? "two arguments" : "some argument"));
    if (!isBuiltIn) return Term::application(function, tuple(arguments));
    return function == "cons" ? tuple(arguments) : Term::encryption(arguments.back(), arguments.front());
  }

  Term primary() {
    if (accept("[")) {
      const std::string label = word("a label");
      expect("]");
      return annotated(label, term());
    }
    if (accept("{")) {
      std::vector<Term> list = termsUntil("}");
      list.push_back(Term::text("nil"));
      return tuple(list);
    }
    const Place place = peek().place;
    const std::string name = word("a message");
    if (opensArguments()) return application(name, place);
    if (const auto defined = definitions_.find(name); defined != definitions_.end()) return defined->second;
    if (name == "nil") return Term::text("nil");
    if (std::isupper(static_cast<unsigned char>(name.front())) == 0) syntax_.constants.insert(name);
    return Term::name(name);
  }

  Term term() {
    const Place place = peek().place;
    Term result = nested([&] { return primary(); });
    while (!isOversized(result) && accept("_")) result = Term::encryption(result, nested([&] { return primary(); }));
    if (isOversized(result)) throw errorAt(place, "this term is too large");
    return result;
  }

  Formula import() {
    Formula result = atom(importPredicate, {});
    expect("[");
    do {
      result.terms.push_back(withoutAnnotations(term()));
      result.terms.push_back(accept(":") ? withoutAnnotations(term()) : result.terms.back());
    } while (accept(","));
    expect("]");
    expect(":");
    result.parts = {formula()};
    return result;
  }

  // Whether the word ahead, with its arguments, is followed by a sign that only a term can have after it.
  [[nodiscard]] bool startsEquation() const {
    std::size_t ahead = 1;
    if (peek(1).text == "(" && !peek(1).followsSpace) {
      for (int open = 1; open > 0 && !peek(++ahead).text.empty();)
        open += peek(ahead).text == "(" ? 1 : peek(ahead).text == ")" ? -1 : 0;
      ++ahead;
    }
    return peek().text == "{" || peek(ahead).text == "=" || peek(ahead).text == "!=" || peek(ahead).text == "_";
  }

  Formula unary() {
    if (accept("~") || accept("!") || accept("not")) return negation(nested([&] { return unary(); }));
    if (accept("true")) return conjunction({});
    if (accept("false")) return disjunction({});
    if (accept("(")) {
      const Formula inside = peek(1).text == "[" && accept("I") ? import() : formula();
      expect(")");
      return inside;
    }
    if (startsEquation()) {
      const Term left = withoutAnnotations(term());
      if (accept("!=")) return negation(equal(left, withoutAnnotations(term())));
      expect("=");
      return equal(left, withoutAnnotations(term()));
    }
    Formula applied = atom(word("a formula"), {});
    if (opensArguments()) applied.terms = termsUntil(")");
    return mapTerms(applied, withoutAnnotations);
  }

  Formula junction(bool isDisjunction) {
    std::vector<Formula> parts;
    do {
      parts.push_back(isDisjunction ? junction(false) : unary());
    } while (accept(isDisjunction ? "\\/" : "/\\"));
    return isDisjunction ? disjunction(parts) : conjunction(parts);
  }

  Formula formula() {
    return nested([&] {
      Formula left = junction(true);
      if (accept("=>")) return implication(left, formula());
      return accept("<=>") ? Formula{.kind = Formula::Kind::Iff, .parts = {left, formula()}} : left;
    });
  }

  std::vector<Token> tokens_;
  std::size_t next_ = 0;
  std::size_t depth_ = 0;
  std::size_t items_ = 0;
  Substitution definitions_;
  Syntax syntax_;
};

}  // namespace

std::optional<Syntax> parse(std::string_view text, Diagnostics& diagnostics) {
  try {
    return Parser(text).parse();
  } catch (const Diagnostic& error) {
    diagnostics.push_back(error);
    return std::nullopt;
  }
}

}  // namespace pedigree::taps
