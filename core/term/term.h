// The one term type: messages in a drawing, patterns in a role, values in a trace and arguments in a formula.
//
// A term is an immutable tree that is cheap to copy. It does not know what its names mean; the role, trace or
// quantifier that holds it does. Comparison treats k(A, B) and k(B, A) as one key.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

namespace pedigree {

class Term {
 public:
  enum class Kind : std::uint8_t {
    Name,         // label
    Text,         // "label", a public constant
    Pair,         // <left, right>
    Encryption,   // {left}right
    Application,  // label(left): a one-way function such as h or mac. Several arguments form a tuple.
    PublicKey,    // pk(left)
    PrivateKey,   // sk(left)
    SharedKey,    // k(left, right)
    DirectedKey,  // k(left -> right)
    Power,        // left^right
  };

  // The empty text.
  Term();
  Term(Kind kind, std::string label, std::vector<Term> parts);

  static Term name(std::string label);
  static Term text(std::string label);
  static Term pair(Term left, Term right);
  static Term encryption(Term body, Term key);
  static Term application(std::string function, Term argument);
  static Term publicKey(Term agent);
  static Term privateKey(Term agent);
  static Term sharedKey(Term one, Term other);
  static Term directedKey(Term from, Term to);
  static Term power(Term base, Term exponent);

  [[nodiscard]] Kind kind() const;
  [[nodiscard]] bool is(Kind other) const { return kind() == other; }
  [[nodiscard]] const std::string& label() const;
  [[nodiscard]] const std::vector<Term>& parts() const;
  [[nodiscard]] const Term& left() const { return parts().front(); }
  [[nodiscard]] const Term& right() const { return parts().back(); }

  // The number of nodes in the tree, and its height. Both are stored, so readers can refuse monsters cheaply.
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] std::size_t depth() const;

  friend std::strong_ordering operator<=>(const Term& one, const Term& other);
  friend bool operator==(const Term& one, const Term& other);

 private:
  struct Node;
  std::shared_ptr<const Node> node_;
};

// Readers refuse larger terms, so that code may recurse over any term that it is given.
inline constexpr std::size_t maxTermSize = 4000;
inline constexpr std::size_t maxTermDepth = 200;
bool isOversized(const Term& term);

using Substitution = std::map<std::string, Term>;

// Nests to the right. One item is itself; there must be at least one.
Term tuple(const std::vector<Term>& items);
// The inverse of `tuple`. With a limit, the last item holds the rest.
std::vector<Term> items(const Term& term, std::size_t limit = SIZE_MAX);

bool isLongTermKey(const Term& term);  // sk(A), k(A, B) or k(A -> B)
bool contains(const Term& whole, const Term& part);
// Each distinct subterm once, a term before its parts.
std::vector<Term> subterms(const Term& term);
std::set<std::string> namesIn(const Term& term);

// The same head over changed parts.
Term mapParts(const Term& term, const std::function<Term(const Term&)>& change);
// Replaces all names at once.
Term substitute(const Term& term, const Substitution& values);
Term replace(const Term& term, const Term& part, const Term& replacement);

// In the notation. `toString` brackets a tuple; `toListString` writes it bare, as after the colon of a message.
std::string toString(const Term& term);
std::string toListString(const Term& term);

}  // namespace pedigree
