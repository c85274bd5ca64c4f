#include "core/term/term.h"

#include <algorithm>
#include <utility>
#include "core/term/channel.h"
#include "core/term/own_secret.h"

namespace pedigree {

struct Term::Node {
  Kind kind;
  std::string label;
  std::vector<Term> parts;
  std::size_t size;
  std::size_t depth;
};

Term::Term() : Term(Kind::Text, "", {}) {}

Term::Term(Kind kind, std::string label, std::vector<Term> parts) {
  std::size_t nodes = 1;
  std::size_t height = 0;
  for (const Term& part : parts) {
    // Shared parts can double the size at each level, so the count saturates.
    nodes = std::min(nodes + part.size(), SIZE_MAX / 4);
    height = std::max(height, part.depth());
  }
  node_ = std::make_shared<const Node>(Node{kind, std::move(label), std::move(parts), nodes, height + 1});
}

Term Term::name(std::string label) {
  return {Kind::Name, std::move(label), {}};
}
Term Term::text(std::string label) {
  return {Kind::Text, std::move(label), {}};
}
Term Term::pair(Term left, Term right) {
  return {Kind::Pair, "", {std::move(left), std::move(right)}};
}
Term Term::encryption(Term body, Term key) {
  return {Kind::Encryption, "", {std::move(body), std::move(key)}};
}
Term Term::application(std::string function, Term argument) {
  return {Kind::Application, std::move(function), {std::move(argument)}};
}
Term Term::publicKey(Term agent) {
  return {Kind::PublicKey, "", {std::move(agent)}};
}
Term Term::privateKey(Term agent) {
  return {Kind::PrivateKey, "", {std::move(agent)}};
}
Term Term::sharedKey(Term one, Term other) {
  return {Kind::SharedKey, "", {std::move(one), std::move(other)}};
}
Term Term::directedKey(Term from, Term to) {
  return {Kind::DirectedKey, "", {std::move(from), std::move(to)}};
}
Term Term::power(Term base, Term exponent) {
  return {Kind::Power, "", {std::move(base), std::move(exponent)}};
}

Term::Kind Term::kind() const {
  return node_->kind;
}
const std::string& Term::label() const {
  return node_->label;
}
const std::vector<Term>& Term::parts() const {
  return node_->parts;
}
std::size_t Term::size() const {
  return node_->size;
}
std::size_t Term::depth() const {
  return node_->depth;
}

std::strong_ordering operator<=>(const Term& one, const Term& other) {
  if (one.node_ == other.node_) return std::strong_ordering::equal;
  if (one.kind() != other.kind()) return one.kind() <=> other.kind();
  if (one.size() != other.size()) return one.size() <=> other.size();
  if (const int order = one.label().compare(other.label()); order != 0) return order <=> 0;
  if (one.is(Term::Kind::SharedKey)) {
    const auto [lowOne, highOne] = std::minmax(one.left(), one.right());
    const auto [lowOther, highOther] = std::minmax(other.left(), other.right());
    const auto order = lowOne <=> lowOther;
    return std::is_neq(order) ? order : highOne <=> highOther;
  }
  return one.parts() <=> other.parts();
}

bool operator==(const Term& one, const Term& other) {
  return std::is_eq(one <=> other);
}

bool isOversized(const Term& term) {
  return term.size() > maxTermSize || term.depth() > maxTermDepth;
}

Term tuple(const std::vector<Term>& items) {
  Term result = items.back();
  for (std::size_t i = items.size() - 1; i > 0; --i) result = Term::pair(items[i - 1], result);
  return result;
}

std::vector<Term> items(const Term& term, std::size_t limit) {
  std::vector<Term> result;
  const Term* rest = &term;
  for (; rest->is(Term::Kind::Pair) && result.size() + 1 < limit; rest = &rest->right()) {
    result.push_back(rest->left());
  }
  result.push_back(*rest);
  return result;
}

bool isLongTermKey(const Term& term) {
  return term.is(Term::Kind::PrivateKey) || term.is(Term::Kind::SharedKey) || term.is(Term::Kind::DirectedKey);
}

bool contains(const Term& whole, const Term& part) {
  return whole == part || std::ranges::any_of(whole.parts(), [&](const Term& inner) { return contains(inner, part); });
}

namespace {

void collectSubterms(const Term& term, std::set<Term>& seen, std::vector<Term>& found) {
  if (!seen.insert(term).second) return;
  found.push_back(term);
  for (const Term& part : term.parts()) collectSubterms(part, seen, found);
}

std::string quoted(const std::string& text) {
  std::string result = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') result += '\\';
    result += c;
  }
  return result + '"';
}

// A power is bracketed as a key or an operand, where it would otherwise read differently.
std::string operand(const Term& term) {
  return term.is(Term::Kind::Power) ? "(" + toString(term) + ")" : toString(term);
}

std::string encryptionText(const Term& term) {
  const auto [security, access, payload] = channelMessageOf(term);
  if (security == Security::Insecure) return "{" + toListString(term.left()) + "}" + operand(term.right());
  const bool isStatic = access.is(Term::Kind::DirectedKey);
  const std::string ends = isStatic ? toString(access.left()) + " -> " + toString(access.right()) : toString(access);
  return toString(security) + "(" + ends + ": " + toListString(payload) + ")";
}

}  // namespace

std::vector<Term> subterms(const Term& term) {
  std::set<Term> seen;
  std::vector<Term> found;
  collectSubterms(term, seen, found);
  return found;
}

std::set<std::string> namesIn(const Term& term) {
  std::set<std::string> names;
  for (const Term& part : subterms(term)) {
    if (part.is(Term::Kind::Name)) names.insert(part.label());
  }
  return names;
}

Term mapParts(const Term& term, const std::function<Term(const Term&)>& change) {
  if (term.parts().empty()) return term;
  std::vector<Term> parts;
  parts.reserve(term.parts().size());
  for (const Term& part : term.parts()) parts.push_back(change(part));
  return {term.kind(), term.label(), std::move(parts)};
}

Term substitute(const Term& term, const Substitution& values) {
  if (term.is(Term::Kind::Name)) {
    const auto found = values.find(term.label());
    return found == values.end() ? term : found->second;
  }
  return mapParts(term, [&](const Term& part) { return substitute(part, values); });
}

Term replace(const Term& term, const Term& part, const Term& replacement) {
  if (term == part) return replacement;
  return mapParts(term, [&](const Term& inner) { return replace(inner, part, replacement); });
}

std::string toListString(const Term& term) {
  std::string result;
  for (const Term& item : items(term)) result += (result.empty() ? "" : ", ") + toString(item);
  return result;
}

std::string toString(const Term& term) {
  switch (term.kind()) {
    case Term::Kind::Name:
      return term.label();
    case Term::Kind::Text:
      return quoted(term.label());
    case Term::Kind::Pair:
      return "<" + toListString(term) + ">";
    case Term::Kind::Encryption:
      return encryptionText(term);
    case Term::Kind::Application:
      if (isOwnSecret(term)) return secretMadeBy(term.label()).value() + "(" + toString(term.left().left()) + ")";
      return term.label() + "(" + toListString(term.left()) + ")";
    case Term::Kind::PublicKey:
      return "pk(" + toString(term.left()) + ")";
    case Term::Kind::PrivateKey:
      return "sk(" + toString(term.left()) + ")";
    case Term::Kind::SharedKey:
      return "k(" + toString(term.left()) + ", " + toString(term.right()) + ")";
    case Term::Kind::DirectedKey:
      return "k(" + toString(term.left()) + " -> " + toString(term.right()) + ")";
    case Term::Kind::Power:
      return (term.left().is(Term::Kind::Encryption) ? "(" + toString(term.left()) + ")" : operand(term.left())) + "^" +
             operand(term.right());
  }
  return {};
}

}  // namespace pedigree
