#include "core/result/result.h"

#include <algorithm>
#include <array>
#include <string_view>

#include "core/text/membership.h"

namespace pedigree {
namespace {

constexpr std::array<std::string_view, 6> verdictWords{"proved",  "conditional", "attack",
                                                       "bounded", "unknown",     "vacuous"};
constexpr std::array<std::string_view, 5> methodWords{"first-order", "invariant", "search", "inherited", "comparison"};

template <typename Enum, std::size_t Count>
std::optional<Enum> named(const std::array<std::string_view, Count>& words, const std::string& word) {
  const auto found = std::ranges::find(words, word);
  if (found == words.end()) return std::nullopt;
  return static_cast<Enum>(found - words.begin());
}

}  // namespace

std::string toString(Verdict verdict) {
  return std::string(verdictWords.at(static_cast<std::size_t>(verdict)));
}
std::string toString(Method method) {
  return std::string(methodWords.at(static_cast<std::size_t>(method)));
}
std::optional<Verdict> verdictNamed(const std::string& word) {
  return named<Verdict>(verdictWords, word);
}
std::optional<Method> methodNamed(const std::string& word) {
  return named<Method>(methodWords, word);
}

ProofStep stepClaiming(std::string sentence, Formula claim, std::vector<std::string> facts,
                       std::vector<ProofStep::Mark> marks) {
  std::string text = toString(claim);
  return {std::move(sentence), std::move(text), std::move(facts), std::move(marks), std::move(claim)};
}

std::string toString(const Assumption& assumption) {
  if (assumption.kind == Assumption::Kind::Secrecy) return toString(atom("secret", {assumption.secret}));
  return assumption.kind == Assumption::Kind::OneWay ? assumption.name + " is one-way" : assumption.name;
}

void assume(Result& result, const Assumption& assumption) {
  result.verdict = Verdict::Conditional;
  if (has(result.open, assumption)) return;
  result.open.push_back(assumption);
  result.assumptions.push_back(toString(assumption));
}

}  // namespace pedigree
