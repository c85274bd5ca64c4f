#include "core/input/taps/reader.h"

#include <algorithm>
#include <cctype>

#include "core/derivation/digest.h"
#include "core/input/taps/syntax.h"
#include "core/logic/import.h"
#include "core/text/wording.h"
#include "core/theory/theory.h"

namespace pedigree::taps {
namespace {

bool isShared(const std::string& predicate) {
  return predicate == "pub" || predicate == "ok" || predicate == "dk" || predicate == "atom";
}

// A file's word that a theory also has is another word.
std::string ownWord(const std::string& word) {
  const bool isTaken = findDeclaration(theory().declarations, word) != nullptr ||
                       findDeclaration(messageTheory().declarations, word) != nullptr;
  return isTaken ? word + "'" : word;
}

class Elaborator {
 public:
  Elaborator(const Syntax& syntax, Diagnostics& diagnostics) : syntax_(syntax), diagnostics_(diagnostics) {
    system_.constants = syntax.constants;
  }

  Protocol elaborate() {
    for (const auto& [transition, place, text] : syntax_.transitions) {
      if (isShared(transition.name) || !signatures_.emplace(transition.name, transition.nonces).second)
        fail(place, "the name '" + transition.name + "' is taken");
    }
    for (const std::string& hash : syntax_.hashes) system_.hashes.insert(functionName(hash));
    while (growSignatures()) continue;
    addAxioms();
    addLabels();
    for (const Placed<Transition>& transition : syntax_.transitions) add(transition.content, transition.place);
    Protocol protocol{.name = syntax_.name, .place = syntax_.place};
    for (const auto& [goal, place, text] : syntax_.goals) {
      protocol.goals.push_back({.name = "goal" + std::to_string(protocol.goals.size() + 1),
                                .statement = text,
                                .property = Conjecture{closure(meaningOf(goal, place), system_.constants)},
                                .place = place});
    }
    protocol.transitions = std::make_shared<const TransitionSystem>(std::move(system_));
    return protocol;
  }

 private:
  void fail(Place place, const std::string& message) { diagnostics_.push_back(errorAt(place, message)); }

  [[nodiscard]] std::set<std::string> variablesOf(const Formula& formula) const {
    const bool isImport = formula.predicate == importPredicate;
    std::set<std::string> names;
    for (std::size_t i = 0; i < formula.terms.size(); i += isImport ? 2 : 1) names.merge(namesIn(formula.terms[i]));
    if (const auto history = signatures_.find(formula.predicate); history != signatures_.end()) {
      names.insert(history->second.begin(), history->second.end());
    }
    for (std::size_t i = 0; !isImport && i < formula.parts.size(); ++i) names.merge(variablesOf(formula.parts[i]));
    std::erase_if(names, [&](const std::string& name) { return syntax_.constants.contains(name); });
    return names;
  }

  // The least signatures that hold the variables of each transition, those of the predicates in its guard included.
  bool growSignatures() {
    bool hasGrown = false;
    for (const auto& [transition, place, text] : syntax_.transitions) {
      std::set<std::string> names =
          variablesOf(conjunction({transition.guard, atom(transition.name, {transition.output})}));
      std::vector<std::string>& signature = signatures_[transition.name];
      hasGrown |= !std::ranges::equal(names, signature);
      signature.assign(names.begin(), names.end());
    }
    return hasGrown;
  }

  [[nodiscard]] std::string functionName(const std::string& word) const {
    return signatures_.contains(word) ? word + "''" : ownWord(word);
  }

  [[nodiscard]] Term meaningOf(const Term& term) const {
    const Term inner = mapParts(term, [&](const Term& part) { return meaningOf(part); });
    return term.is(Term::Kind::Application) ? Term::application(functionName(term.label()), inner.left()) : inner;
  }

  Formula meaningOfAtom(Formula applied, Place place) {
    const std::string name = applied.predicate;
    if (const auto history = signatures_.find(name); history != signatures_.end()) {
      if (!applied.terms.empty()) fail(place, "the history predicate " + name + " takes no arguments; use an import");
      return historyOf({.name = ownWord(name), .signature = history->second});
    }
    if (applied.terms.empty()) {
      std::vector<std::string> names;
      for (const auto& [transition, signature] : signatures_) names.push_back(transition);
      fail(place, "there is no transition '" + name + "'" + suggestion(name, names));
    }
    // Functions and predicates have separate names, and a function needs no declaration.
    if (!isShared(name)) applied.predicate = name + "?";
    const Declaration* known =
        findDeclaration(isShared(name) ? messageTheory().declarations : system_.declarations, applied.predicate);
    if (known == nullptr) {
      system_.declarations.push_back({applied.predicate, std::vector(applied.terms.size(), Sort::Term), std::nullopt});
    } else if (known->arguments.size() != applied.terms.size()) {
      fail(place, "'" + name + "' takes " + counted(known->arguments.size(), "argument"));
    }
    return applied;
  }

  Formula meaningOf(Formula formula, Place place) {
    for (Term& term : formula.terms) term = meaningOf(term);
    for (Formula& part : formula.parts) part = meaningOf(part, place);
    if (formula.kind != Formula::Kind::Atom) return formula;
    if (formula.predicate != importPredicate) return meaningOfAtom(formula, place);
    Context other{.body = formula.parts.front(), .variables = freeNames(formula.parts.front())};
    for (std::size_t i = 0; i < formula.terms.size(); i += 2) {
      other.links.emplace_back(formula.terms[i], formula.terms[i + 1]);
      other.variables.merge(namesIn(formula.terms[i + 1]));
    }
    std::erase_if(other.variables, [&](const std::string& name) { return syntax_.constants.contains(name); });
    Formula result = imported(other, system_.hashes);
    if (std::ranges::none_of(termsIn(result), isOversized)) return result;
    fail(place, "these imports make a term too large");
    return conjunction({});
  }

  // Once true, a positive formula stays true. `ok` is defined by the labels, so only a goal may speak of it.
  [[nodiscard]] bool isPositive(const Formula& formula, bool polarity = true) const {
    if (formula.kind == Formula::Kind::Iff) return !speaksOfState(formula);
    if (isOfState(formula.predicate)) return polarity;
    for (std::size_t i = 0; i < formula.parts.size(); ++i) {
      const bool flips = formula.kind == Formula::Kind::Not || (formula.kind == Formula::Kind::Implies && i == 0);
      if (!isPositive(formula.parts[i], polarity != flips)) return false;
    }
    return true;
  }

  [[nodiscard]] bool isOfState(const std::string& predicate) const {
    return predicate == "pub" || predicate == "dk" || signatures_.contains(predicate);
  }

  [[nodiscard]] bool speaksOfState(const Formula& formula) const {
    return isOfState(formula.predicate) ||
           std::ranges::any_of(formula.parts, [&](const Formula& part) { return speaksOfState(part); });
  }

  void refuseOk(const Formula& formula, Place place) {
    if (formula.predicate == "ok") fail(place, "only a goal may speak of 'ok', which the rest defines");
    for (const Formula& part : formula.parts) refuseOk(part, place);
  }

  void addAxioms() {
    for (const auto& [axiom, place, text] : syntax_.axioms) {
      refuseOk(axiom, place);
      system_.axioms.push_back({text, closure(meaningOf(axiom, place), system_.constants)});
    }
    for (const std::string& function : syntax_.injective) {
      const Term value = Term::application(functionName(function), Term::name("X"));
      system_.axioms.push_back(
          {function + " injective",
           closure(equal(Term::application("un" + function + "#", value), value.left()), {}, {{value}})});
    }
  }

  [[nodiscard]] bool canBeLabelled(const std::string& name) const {
    return std::ranges::any_of(syntax_.transitions, [&](const Placed<Transition>& placed) {
      const Transition& transition = placed.content;
      return transition.name == name || std::ranges::count(transition.nonces, name) > 0 ||
             std::ranges::any_of(subterms(transition.output),
                                 [&](const Term& part) { return annotationOf(part) == name; });
    });
  }

  void addLabels() {
    for (const auto& [label, place, text] : syntax_.labels) {
      const auto& [name, formula] = label;
      refuseOk(formula, place);
      if (!canBeLabelled(name)) fail(place, "'" + name + "' is no nonce variable, annotation or transition");
      if (!isPositive(formula)) fail(place, "a label must be positive: it may not negate pub, dk or a transition");
      if (!system_.labels.emplace(name, meaningOf(formula, place)).second) fail(place, "'" + name + "' has two labels");
    }
  }

  void add(Transition transition, Place place) {
    refuseOk(transition.guard, place);
    if (const auto label = system_.labels.find(transition.name); label != system_.labels.end()) {
      transition.label = label->second;
    } else if (!isPositive(transition.guard)) {
      fail(place, "this guard is not positive, so " + transition.name + " needs a label that is");
    }
    for (const Term& part : subterms(transition.output)) {
      const std::optional<std::string> annotation = annotationOf(part);
      if (annotation && !system_.labels.contains(*annotation))
        fail(place, "the annotation " + *annotation + " has no label");
    }
    for (const std::string& nonce : transition.nonces) {
      if (std::isupper(static_cast<unsigned char>(nonce.front())) == 0)
        fail(place, "a nonce is a variable, so '" + nonce + "' must start with a capital");
      if (std::ranges::count(transition.nonces, nonce) > 1) fail(place, "'" + nonce + "' is made twice");
    }
    transition.signature = signatures_[transition.name];
    transition.guard = meaningOf(transition.guard, place);
    transition.output = meaningOf(transition.output);
    transition.name = ownWord(transition.name);
    system_.transitions.push_back(std::move(transition));
  }

  const Syntax& syntax_;
  Diagnostics& diagnostics_;
  std::map<std::string, std::vector<std::string>> signatures_;
  TransitionSystem system_;
};

}  // namespace
}  // namespace pedigree::taps

namespace pedigree {

Library readTaps(const std::string& text, const std::string& path) {
  Library library;
  if (const std::optional<taps::Syntax> syntax = taps::parse(text, library.diagnostics)) {
    Protocol protocol = taps::Elaborator(*syntax, library.diagnostics).elaborate();
    protocol.isValid = !hasErrors(library.diagnostics);
    for (Goal& goal : protocol.goals) goal.digest = hashOf(goal.name + "\n" + text);
    library.protocols.push_back(std::move(protocol));
  }
  attachText(library.diagnostics, path, text);
  return library;
}

}  // namespace pedigree
