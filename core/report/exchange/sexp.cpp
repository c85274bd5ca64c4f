#include "core/report/exchange/sexp.h"

#include <utility>

namespace pedigree {
namespace {

constexpr std::size_t lineWidth = 100;

std::string onOneLine(const Sexp& sexp) {
  if (!sexp.word.empty()) return sexp.word;
  std::string text = "(";
  for (const Sexp& item : sexp.items) text += (text.size() > 1 ? " " : "") + onOneLine(item);
  return text + ")";
}

std::string laidOut(const Sexp& sexp, std::size_t indent) {
  std::string text = onOneLine(sexp);
  if (sexp.items.empty() || indent + text.size() <= lineWidth || indent > lineWidth) return text;
  text = "(" + laidOut(sexp.items.front(), indent + 1);
  // The words that open a list stay on its first line.
  bool isOpening = !sexp.items.front().word.empty();
  for (auto item = sexp.items.begin() + 1; item != sexp.items.end(); ++item) {
    isOpening = isOpening && !item->word.empty();
    const bool staysOnLine = isOpening || (item - 1)->word.starts_with(':');
    text += (staysOnLine ? " " : "\n" + std::string(indent + 2, ' ')) + laidOut(*item, indent + 2);
  }
  return text + ")";
}

}  // namespace

Sexp form(const std::string& head, std::vector<Sexp> items) {
  items.insert(items.begin(), Sexp{head});
  return {.items = std::move(items)};
}

std::string toLines(const Sexp& sexp) {
  return laidOut(sexp, 0) + "\n";
}

}  // namespace pedigree
