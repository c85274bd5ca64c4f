#include "core/narration/equations.h"

#include <algorithm>

#include "core/algebra/match.h"
#include "core/text/membership.h"
#include "core/text/wording.h"

namespace pedigree {
namespace {

constexpr std::size_t mostEquations = 100;
constexpr std::size_t mostPartsInEquation = 200;

using Arities = std::map<std::string, std::size_t>;

// Further arguments form a tuple in the last place, but too few would leave an equation nothing to fit.
std::optional<Diagnostic> faultInArguments(const Term& term, const Arities& arities, const Margin& margin) {
  for (const Term& part : subterms(term)) {
    const auto arity = part.is(Term::Kind::Application) ? arities.find(part.label()) : arities.end();
    if (arity == arities.end() || items(part.left()).size() >= arity->second) continue;
    return errorAt(margin.placeOf(part.label()), part.label() + " takes " + counted(arity->second, "argument") +
                                                     ", not " + std::to_string(items(part.left()).size()));
  }
  return std::nullopt;
}

std::optional<Diagnostic> faultInWords(const Equation& equation, const Protocol& protocol, const DesiredRun& run,
                                       const Margin& margin) {
  const auto at = [&](const std::string& word, const std::string& cause) {
    return errorAt(margin.placeOf(word), cause);
  };
  const Term whole = Term::pair(tuple(equation.arguments), equation.result);
  if (whole.size() > mostPartsInEquation) return errorAt(margin.place, "this equation is too large");
  const std::string& name = equation.destructor;
  if (has(run.functions, name) || has<std::string>({"k", "pk", "sk"}, name))
    return at(name, "'" + name +
                        "' makes messages, so no equation can rewrite it; start with a new name for what opens them");
  for (const Term& part : subterms(whole)) {
    if (!part.is(Term::Kind::Application)) continue;
    if (has(protocol.functions, part.label()))
      return at(part.label(), "an abstract function has axioms, not equations");
    if (!has(run.functions, part.label()))
      return at(part.label(), "there is no function '" + part.label() + "'" + suggestion(part.label(), run.functions));
  }
  return std::nullopt;
}

// A role that applied such a name could succeed by either equation, while its steps can follow only one.
// Two parents may well bring the same equation.
std::optional<Diagnostic> faultInRepeating(const Equation& equation, std::map<std::string, Term>& earlier,
                                           const Margin& margin) {
  const Term whole = Term::pair(tuple(equation.arguments), equation.result);
  const Term& first = earlier.emplace(equation.destructor, whole).first->second;
  if (!match(first, whole).empty() && !match(whole, first).empty()) return std::nullopt;
  return errorAt(margin.placeOf(equation.destructor),
                 "'" + equation.destructor + "' already has an equation; give this one a name of its own");
}

}  // namespace

std::vector<Opening> openingsOfEquations(const Protocol& protocol, const DesiredRun& run, Diagnostics& diagnostics) {
  Arities arities;
  std::vector<std::string> declared;
  for (const Declaration& declaration : statementsOf<Declaration>(protocol.statements)) {
    if (!isOnTerms(declaration)) continue;
    arities.emplace(declaration.name, declaration.arguments.size());
    declared.push_back(declaration.name);
  }
  std::vector<Opening> all;
  std::map<std::string, Term> earlier;
  std::size_t count = 0;
  for (const auto& [content, margin] : protocol.statements) {
    const auto* equation = std::get_if<Equation>(&content);
    if (equation == nullptr) continue;
    if (++count > mostEquations) {
      diagnostics.push_back(errorAt(margin.place, "there are more than " + counted(mostEquations, "equation")));
      break;
    }
    std::optional<Diagnostic> fault = faultInWords(*equation, protocol, run, margin);
    if (!fault) fault = faultInArguments(tuple(equation->arguments), arities, margin);
    if (!fault) fault = faultInRepeating(*equation, earlier, margin);
    const auto openings = openingsOf(*equation, declared);
    if (const auto* unsupported = std::get_if<Unsupported>(&openings); unsupported != nullptr && !fault)
      fault = errorAt(margin.place, "this equation is not supported: " + unsupported->reason);
    if (fault) {
      diagnostics.push_back(*fault);
    } else {
      std::ranges::copy(std::get<std::vector<Opening>>(openings), std::back_inserter(all));
    }
  }
  std::erase_if(arities, [&](const auto& arity) {
    return std::ranges::none_of(all, [&](const Opening& one) { return one.sealed.label() == arity.first; });
  });
  for (std::size_t i = 0; i < run.messages.size() && !arities.empty(); ++i) {
    if (const auto fault = faultInArguments(run.messages[i].content, arities, run.margins[i]))
      diagnostics.push_back(*fault);
  }
  return all;
}

}  // namespace pedigree
