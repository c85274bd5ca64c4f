// Formulas in the notation. Lines break only where the reader lets a statement go on.
#include <array>

#include "core/logic/formula.h"
#include "core/logic/relation.h"
#include "core/text/wording.h"

namespace pedigree {
namespace {

using Kind = Formula::Kind;

int tightness(const Formula& formula) {
  switch (formula.kind) {
    case Kind::Forall:
    case Kind::Exists:
      return 0;
    case Kind::Iff:
      return 1;
    case Kind::Implies:
      return 2;
    case Kind::Or:
      return formula.parts.empty() ? 5 : 3;
    case Kind::And:
      return formula.parts.empty() ? 5 : 4;
    default:
      return 5;
  }
}

std::string listOf(const std::vector<Term>& terms) {
  std::vector<std::string> words;
  words.reserve(terms.size());
  for (const Term& term : terms) words.push_back(toString(term));
  return join(words, ", ");
}

std::string quantifier(const Formula& formula) {
  std::string text = formula.kind == Kind::Forall ? "forall " : "exists ";
  for (std::size_t i = 0; i < formula.variables.size(); ++i) {
    const Variable& variable = formula.variables[i];
    const bool isLast = i + 1 == formula.variables.size();
    text += variable.name;
    if (isLast || formula.variables[i + 1].sort != variable.sort) text += ": " + toString(variable.sort);
    if (!isLast) text += ", ";
  }
  for (const std::vector<Term>& pattern : formula.patterns) text += " [" + listOf(pattern) + "]";
  return text + ".";
}

// A round bracket at the start would open a formula, so such a term is grouped by angle brackets.
std::string leading(const Term& term) {
  const std::string text = toString(term);
  return text.starts_with('(') ? "<" + text + ">" : text;
}

std::string equation(const Formula& formula, const char* sign) {
  return leading(formula.terms[0]) + sign + toString(formula.terms[1]);
}

std::string atomText(const Formula& formula) {
  if (!formula.predicate.starts_with(' ')) return formula.predicate + "(" + listOf(formula.terms) + ")";
  return leading(formula.terms[0]) + formula.predicate +
         (formula.terms.size() > 1 ? toListString(formula.terms[1]) : "");
}

class Printer {
 public:
  explicit Printer(std::size_t width) : width_(width) {}

  // `isLast`: nothing follows before a closing bracket, so a quantifier needs no brackets of its own.
  [[nodiscard]] std::string print(const Formula& formula, int least, bool isLast, std::size_t indent) const {
    const int own = tightness(formula);
    if (own < least && !(own == 0 && isLast)) return "(" + print(formula, 0, true, indent) + ")";
    if (width_ != SIZE_MAX) {
      std::string flat = Printer(SIZE_MAX).print(formula, least, isLast, 0);
      if (indent + flat.size() <= width_) return flat;
    }
    switch (formula.kind) {
      case Kind::Atom:
        return atomText(formula);
      case Kind::Equal:
        return equation(formula, " = ");
      case Kind::Not:
        if (formula.parts[0].kind == Kind::Equal) return equation(formula.parts[0], " != ");
        return "not " + print(formula.parts[0], 5, false, indent);
      case Kind::Forall:
      case Kind::Exists:
        return quantifier(formula) + gap(indent) + print(formula.parts[0], 0, true, indent + 2);
      case Kind::At:
        return dated(formula.parts[0], indent) + " at " + toString(formula.terms[0]);
      case Kind::Henceforth:
        return "henceforth " + bracketed(formula.parts[0], indent);
      case Kind::Knows:
        return toString(formula.terms[0]) + " knows " + bracketed(formula.parts[0], indent);
      default:
        return chain(formula, isLast, indent);
    }
  }

 private:
  [[nodiscard]] std::string bracketed(const Formula& formula, std::size_t indent) const {
    return "(" + print(formula, 0, true, indent + 2) + ")";
  }

  [[nodiscard]] std::string dated(const Formula& formula, std::size_t indent) const {
    const bool isTight = formula.kind == Kind::Atom || formula.kind > Kind::At;
    return isTight ? print(formula, 5, false, indent) : bracketed(formula, indent);
  }

  [[nodiscard]] std::string chain(const Formula& formula, bool isLast, std::size_t indent) const {
    if (formula.parts.empty()) return formula.kind == Kind::And ? "true" : "false";
    constexpr std::array words{"", " iff", " implies", " or", " and"};
    const int own = tightness(formula);
    const bool isList = formula.kind == Kind::And;
    std::string text;
    for (std::size_t i = 0; i < formula.parts.size(); ++i) {
      const bool isFinal = i + 1 == formula.parts.size();
      const bool deeper = i > 0 && formula.kind == Kind::Implies;
      const std::string part =
          print(formula.parts[i], own + 1, isLast && isFinal && own == 2, deeper ? indent + 2 : indent);
      const std::size_t lineStart = text.rfind('\n');
      const std::size_t column = lineStart == std::string::npos ? indent + text.size() : text.size() - lineStart;
      const bool fits = isList && column + part.size() + 10 <= width_;
      if (i > 0) text += words.at(static_cast<std::size_t>(own)) + (fits ? " " : gap(deeper ? indent : indent - 2));
      text += part;
    }
    return text;
  }

  [[nodiscard]] std::string gap(std::size_t indent) const {
    return width_ == SIZE_MAX ? " " : "\n" + std::string(indent, ' ');
  }

  std::size_t width_;
};

}  // namespace

std::string toString(Sort sort) {
  constexpr std::array words{"term", "agent", "nonce", "key", "action", "stage"};
  return words.at(static_cast<std::size_t>(sort));
}

std::string toString(const Formula& formula) {
  return Printer(SIZE_MAX).print(formula, 0, true, 2);
}

std::string toLines(const Formula& formula, std::size_t width, std::size_t indent) {
  return Printer(width).print(formula, 0, true, std::max<std::size_t>(indent, 2));
}

}  // namespace pedigree
