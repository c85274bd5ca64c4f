#include "core/notation/grammar.h"
#include "core/text/wording.h"

namespace pedigree::notation {
namespace {

using Content = decltype(Statement::content);

// Papers number their messages: "1.", "1)", "(1)", "Message 1:".
void skipNumbering(Cursor& cursor) {
  const bool isTitled = cursor.at("Message") || cursor.at("Msg") || cursor.at("Step");
  if ((isTitled && !cursor.at("->", 1) && !cursor.at(":", 1)) || (cursor.at("(") && cursor.at(")", 2)))
    cursor.advance();
  if (cursor.peek().kind != Token::Kind::Number) return;
  cursor.advance();
  if (!cursor.accept(".") && !cursor.accept(")")) cursor.accept(":");
}

Creation parseCreation(Cursor& cursor, const std::string& role) {
  if (role == "goal" && !cursor.at("new"))
    Cursor::fail(cursor.peek().place, "a goal needs a name, as in 'goal a: ...'");
  cursor.expect("new");
  Creation creation{.role = role, .names = {cursor.word("a name for the new value")}};
  creation.isKey = creation.names.front() == "key" && cursor.peek().kind == Token::Kind::Word;
  if (creation.isKey) creation.names = {cursor.advance().text};
  while (cursor.accept(",")) creation.names.push_back(cursor.word("a name for the new value"));
  return creation;
}

Message parseMessage(Cursor& cursor, const std::string& from) {
  const std::string to = cursor.word("the role that receives");
  cursor.expect(":");
  return {from, to, parseTuple(cursor)};
}

void parseSecrecy(Cursor& cursor, StatedGoal& goal) {
  goal.values = {parseTerm(cursor)};
  if (cursor.at(",")) Cursor::fail(cursor.peek().place, "a goal keeps one value secret; give each value its own goal");
  cursor.expect("secret");
  goal.kind = cursor.accept("after") ? StatedGoal::Kind::SecretAfterLeak : StatedGoal::Kind::Secret;
  if (goal.kind == StatedGoal::Kind::Secret) return;
  cursor.expect("keys");
  cursor.expect("leak");
}

void parseAgreement(Cursor& cursor, StatedGoal& goal) {
  goal.kind = cursor.accept("injectively") ? StatedGoal::Kind::AgreesInjectively : StatedGoal::Kind::Agrees;
  if (!cursor.accept("with")) cursor.failExpecting("'with' or 'injectively with'");
  goal.partner = cursor.word("a role");
  if (cursor.accept("on")) goal.values = parseTermList(cursor);
}

StatedGoal parseGoal(Cursor& cursor) {
  StatedGoal goal{.name = cursor.word("a name for the goal")};
  cursor.expect(":");
  goal.role = cursor.word("a role");
  const Place place = cursor.peek().place;
  const std::string verb = cursor.word("'keeps', 'agrees' or 'authenticates'");
  if (verb == "keeps") {
    parseSecrecy(cursor, goal);
  } else if (verb == "agrees") {
    parseAgreement(cursor, goal);
  } else if (verb == "authenticates") {
    goal.partner = cursor.word("a role");
  } else {
    Cursor::fail(place, "expected 'keeps', 'agrees' or 'authenticates', found '" + verb + "'" +
                            suggestion(verb, {"keeps", "agrees", "authenticates"}));
  }
  return goal;
}

Abbreviation parseAbbreviation(Cursor& cursor) {
  const std::string name = cursor.word("a name");
  cursor.expect("=");
  return {name, parseTuple(cursor)};
}

Declaration parseDeclaration(Cursor& cursor, bool isFunction) {
  Declaration declaration{.name = cursor.word("a name")};
  if (!cursor.open("(")) cursor.failExpecting("'(' and the sorts of the arguments");
  do {
    declaration.arguments.push_back(parseSort(cursor));
  } while (cursor.accept(","));
  cursor.close(")");
  if (isFunction) declaration.result = cursor.accept(":") ? parseSort(cursor) : Sort::Term;
  return declaration;
}

Assertion parseAssertion(Cursor& cursor, Assertion::Kind kind) {
  const std::string name = cursor.word("a name");
  cursor.expect(":");
  cursor.continueLine();
  return {kind, name, parseFormula(cursor)};
}

Trigger parseTrigger(Cursor& cursor) {
  constexpr std::size_t longestNumber = 6;
  if (cursor.peek().kind != Token::Kind::Number || cursor.peek().text.size() > longestNumber) {
    cursor.failExpecting("the number of a message");
  }
  const std::size_t message = std::stoul(cursor.advance().text);
  cursor.expect(":");
  return {message, parseTerm(cursor)};
}

Content parseContent(Cursor& cursor) {
  skipNumbering(cursor);
  const Place place = cursor.peek().place;
  const std::string first = cursor.word("a statement");
  if (cursor.accept("->")) return parseMessage(cursor, first);
  if (cursor.accept(":")) return parseCreation(cursor, first);
  if (first == "goal") return parseGoal(cursor);
  if (first == "let") return parseAbbreviation(cursor);
  if (first == "distinct") return Distinct{cursor.words("a role")};
  if (first == "trusted") return Trusted{cursor.words("a role")};
  if (first == "function" || first == "predicate") return parseDeclaration(cursor, first == "function");
  if (first == "axiom") return parseAssertion(cursor, Assertion::Kind::Axiom);
  if (first == "assume") return parseAssertion(cursor, Assertion::Kind::Assumption);
  if (first == "lemma") return parseAssertion(cursor, Assertion::Kind::Lemma);
  if (first == "conjecture") return parseAssertion(cursor, Assertion::Kind::Conjecture);
  if (first == "without") return Without{cursor.word("the name of a fact")};
  if (first == "trigger") return parseTrigger(cursor);
  const std::string guess = suggestion(first, {"goal", "let", "distinct", "trusted", "function", "predicate", "axiom",
                                               "assume", "lemma", "conjecture", "without", "trigger"});
  if (guess.empty()) cursor.failExpecting("'->' or ':' after '" + first + "'");
  Cursor::fail(place, "no statement starts with '" + first + "'" + guess);
}

}  // namespace

Statement parseStatement(Cursor& cursor) {
  Statement statement{.content = parseContent(cursor)};
  statement.margin = cursor.endStatement();
  return statement;
}

}  // namespace pedigree::notation
