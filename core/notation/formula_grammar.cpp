// From loosest to tightest: quantifiers, iff, implies, or, and, not. A quantifier reaches as far right as it can.
#include <algorithm>
#include <array>

#include "core/notation/grammar.h"
#include "core/text/wording.h"

namespace pedigree::notation {
namespace {

// A formula goes on to the next line after a connective.
bool acceptConnective(Cursor& cursor, std::string_view word) {
  if (!cursor.accept(word)) return false;
  cursor.continueLine();
  return true;
}

Formula parseQuantified(Cursor& cursor, Formula::Kind kind) {
  Formula formula{.kind = kind};
  do {
    const std::vector<std::string> names = cursor.words("a variable");
    if (!cursor.accept(":")) cursor.failExpecting("':' and a sort, as in 'e: action'");
    const Sort sort = parseSort(cursor);
    for (const std::string& name : names) formula.variables.push_back({name, sort});
  } while (cursor.accept(","));
  while (kind == Formula::Kind::Forall && cursor.open("[")) {
    formula.patterns.push_back(parseTermList(cursor));
    cursor.close("]");
  }
  if (!acceptConnective(cursor, ".")) cursor.failExpecting("'.' after the variables");
  formula.parts.push_back(parseFormula(cursor));
  return formula;
}

Formula parseEquation(Cursor& cursor, const Term& left) {
  if (cursor.accept("!=")) return negation(equal(left, parseTerm(cursor)));
  if (!cursor.accept("=")) cursor.failExpecting("'=' or '!=' after this term");
  return equal(left, parseTerm(cursor));
}

Formula parseAtom(Cursor& cursor) {
  const bool isBuiltInTerm = cursor.at("k") || cursor.at("pk") || cursor.at("sk") || cursor.at("mac") || cursor.at("h");
  if (cursor.peek().kind != Token::Kind::Word || !cursor.at("(", 1) || isBuiltInTerm) {
    return parseEquation(cursor, parseTerm(cursor));
  }
  const std::string name = cursor.advance().text;
  cursor.open("(");
  const std::vector<Term> arguments = parseTermList(cursor);
  cursor.close(")");
  if (cursor.at("=") || cursor.at("!=")) return parseEquation(cursor, Term::application(name, tuple(arguments)));
  return atom(name, arguments);
}

Formula parseUnary(Cursor& cursor) {
  const Cursor::Nesting nesting(cursor);
  if (cursor.accept("not")) return negation(parseUnary(cursor));
  if (cursor.accept("forall")) return parseQuantified(cursor, Formula::Kind::Forall);
  if (cursor.accept("exists")) return parseQuantified(cursor, Formula::Kind::Exists);
  if (cursor.accept("true")) return conjunction({});
  if (cursor.accept("false")) return disjunction({});
  if (!cursor.open("(")) return parseAtom(cursor);
  Formula inside = parseFormula(cursor);
  cursor.close(")");
  return inside;
}

Formula parseConjunction(Cursor& cursor) {
  std::vector<Formula> parts{parseUnary(cursor)};
  while (acceptConnective(cursor, "and")) parts.push_back(parseUnary(cursor));
  return conjunction(parts);
}

Formula parseDisjunction(Cursor& cursor) {
  std::vector<Formula> parts{parseConjunction(cursor)};
  while (acceptConnective(cursor, "or")) parts.push_back(parseConjunction(cursor));
  return disjunction(parts);
}

Formula parseImplication(Cursor& cursor) {
  const Cursor::Nesting nesting(cursor);
  Formula premise = parseDisjunction(cursor);
  if (!acceptConnective(cursor, "implies")) return premise;
  return implication(premise, parseImplication(cursor));
}

}  // namespace

Sort parseSort(Cursor& cursor) {
  std::vector<std::string> names;
  for (const Sort sort : {Sort::Term, Sort::Agent, Sort::Nonce, Sort::Key, Sort::Action}) {
    if (cursor.accept(toString(sort))) return sort;
    names.push_back(toString(sort));
  }
  const Place place = cursor.peek().place;
  const std::string word = cursor.word("a sort");
  Cursor::fail(place, "'" + word + "' is no sort; the sorts are " + listInWords(names) + suggestion(word, names));
}

Formula parseFormula(Cursor& cursor) {
  Formula left = parseImplication(cursor);
  if (!acceptConnective(cursor, "iff")) return left;
  return {.kind = Formula::Kind::Iff, .parts = {left, parseImplication(cursor)}};
}

bool isConnective(std::string_view word) {
  constexpr auto words =
      std::to_array<std::string_view>({"forall", "exists", "not", "and", "or", "implies", "iff", "true", "false"});
  return std::ranges::find(words, word) != words.end();
}

}  // namespace pedigree::notation
