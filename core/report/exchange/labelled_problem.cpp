#include "core/report/exchange/labelled_problem.h"

#include <algorithm>
#include <cctype>

#include "core/theory/theory.h"

namespace pedigree {
namespace {

std::string asComment(std::string text) {
  std::ranges::replace_if(text, [](unsigned char c) { return c < ' ' || c > '~'; }, '?');
  return text;
}

std::string asLabel(std::string name) {
  std::ranges::replace_if(name, [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
  return "by_" + name;
}

Formula allDiffer(const std::set<std::string>& texts) {
  const auto constant = [](const std::string& text) { return Term(Term::Kind::Application, text, {}); };
  std::vector<Formula> differences;
  for (auto one = texts.begin(); one != texts.end(); ++one) {
    for (auto other = texts.begin(); other != one; ++other) {
      differences.push_back(negation(equal(constant(*other), constant(*one))));
    }
  }
  return conjunction(differences);
}

}  // namespace

LabelledProblem labelledProblem(const std::string& title, const Obligation& obligation) {
  const PlainProblem plain = plainForm(problemOf(obligation));
  LabelledProblem problem{.title = asComment(title), .claim = plain.claim};
  for (const auto& [name, symbol] : plain.vocabulary.symbols) problem.symbols.push_back(symbol);
  std::set<std::string> labels;
  const auto add = [&](const Premise& premise, const std::string& comment, bool isTrusted) {
    const std::string label = *labels.insert(unusedName(asLabel(premise.name), labels)).first;
    problem.premises.push_back({label, asComment(comment), premise.formula, isTrusted});
  };
  // The theory comes first and the sorts last, so a user's fact of the same name is not mistaken for them.
  const std::vector<Theory::Axiom>& axioms = theory().axioms;
  for (std::size_t i = 0; i + 1 < plain.premises.size(); ++i) {
    const Premise& premise = plain.premises[i];
    if (i < axioms.size()) {
      add(premise, toString(Fact::Kind::Theory) + ": " + axioms[i].meaning, false);
    } else {
      const Fact& fact = *std::ranges::find(obligation.facts, premise.name, &Fact::name);
      add(premise, toString(fact.kind) + (isOpen(fact.kind) ? ", open: " : ": ") + fact.meaning, isOpen(fact.kind));
    }
  }
  add(plain.premises.back(), "The shapes of the constants.", false);
  add({"texts", allDiffer(plain.vocabulary.texts)}, "Different texts are different terms.", false);
  return problem;
}

}  // namespace pedigree
