#include "prover/invariant/invariant.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/logic/import.h"
#include "core/text/wording.h"
#include "core/theory/theory.h"
#include "prover/invariant/leaks.h"

namespace pedigree {
namespace {

Formula isOk(const Term& term) {
  return atom("ok", {term});
}

// A predicate without arguments needs no pattern.
std::vector<std::vector<Term>> patternOf(const Formula& applied) {
  if (applied.terms.empty()) return {};
  return {{Term::application(applied.predicate, tuple(applied.terms))}};
}

// How the attacker comes by a term without finding it in an output.
Formula madeByAttacker(const Term& term) {
  if (isUnprotectedEnd(term)) return conjunction({});
  std::vector<Formula> parts;
  for (const Term& part : term.parts()) parts.push_back(atom(isLongTermKey(term) ? "dishonest" : "pub", {part}));
  return isLongTermKey(term) || parts.empty() ? disjunction(parts) : conjunction(parts);
}

class Generator {
 public:
  Generator(const TransitionSystem& system, const Checkpoint& checkpoint)
      : system_(system), checkpoint_(checkpoint), leaks_(leaksOf(system, checkpoint)), constants_(system.constants) {}

  Invariant generate(const std::vector<Formula>& goals) {
    declare();
    for (const Transition& transition : system_.transitions) {
      addGuardLemma(transition);
      for (const Premise& guess : transition.guesses) addGuessLemma(transition, guess);
      addUnicityLemma(transition);
      for (const std::string& nonce : transition.nonces) addNonceLemma(transition, nonce);
    }
    addMessageLemmas(goals);
    for (const Leak& leak : leaks_.annotations) {
      const std::string label = annotationOf(leak.term).value_or("");
      const Formula holds = system_.labels.at(label);
      const bool isGiven = leak.condition.kind == Formula::Kind::And
                               ? std::ranges::count(leak.condition.parts, holds) > 0
                               : leak.condition == holds;
      if (!isGiven) require(leak, holds, label, "may lay bare a part where its label " + label + " does not hold");
    }
    for (const Leak& leak : leaks_.values) {
      require(leak, isOk(leak.term), toString(isOk(leak.term)), "may leak " + toString(leak.term));
    }
    return std::move(result_);
  }

 private:
  void declare() {
    result_.declarations = theory().declarations;
    for (const std::vector<Declaration>* more : {&messageTheory().declarations, &system_.declarations}) {
      result_.declarations.insert(result_.declarations.end(), more->begin(), more->end());
    }
    for (const Transition& transition : system_.transitions) {
      result_.declarations.push_back(
          {transition.name, std::vector(transition.signature.size(), Sort::Term), std::nullopt});
    }
    for (const Theory::Axiom& axiom : messageTheory().axioms)
      result_.lemmas.push_back({Fact::Kind::Theory, axiom.name, axiom.formula, axiom.meaning});
    for (const Premise& axiom : system_.axioms)
      result_.lemmas.push_back({Fact::Kind::Theory, axiom.name, axiom.formula, ""});
    for (const std::string& hash : system_.hashes)
      result_.lemmas.push_back({Fact::Kind::Theory, "hash_" + hash, isOneWay(hash), ""});
  }

  void addLemma(const std::string& name, const Formula& formula, const Formula& trigger, const std::string& meaning) {
    checkpoint_.pass();
    result_.lemmas.push_back({Fact::Kind::Lemma, *names_.insert(unusedName(name, names_)).first,
                              closure(formula, constants_, patternOf(trigger)), meaning});
  }

  void require(const Leak& leak, const Formula& claim, const std::string& wording, const std::string& risk) {
    checkpoint_.pass();
    const Transition& transition = *leak.transition;
    std::vector<std::string> keys;
    for (const Term& key : leak.opened) keys.push_back(toString(key));
    const std::string who = transition.description.empty() ? "The transition " + transition.name
                                                           : "The step in which " + transition.description;
    const std::string when =
        keys.empty() ? ""
                     : (system_.hasAgents ? " to an attacker who has " : " to an attacker who can decrypt under ") +
                           listInWords(keys);
    result_.obligations.push_back({closure(implication(leak.condition, claim), constants_),
                                   leak.wording + " => " + wording, who + " " + risk + when + "."});
  }

  // The guard was true before the predicate became so, and a positive formula stays true.
  void addGuardLemma(const Transition& transition) {
    const Formula history = historyOf(transition);
    std::vector<Formula> facts{transition.label ? importedOver(transition.signature, *transition.label, constants_)
                                                : transition.guard};
    std::vector<Formula> before{transition.guard};
    for (const std::string& nonce : system_.hasAgents ? std::vector<std::string>{} : transition.nonces) {
      facts.insert(facts.end(), {atom("atom", {Term::name(nonce)}), atom("issued", {Term::name(nonce)})});
      before.insert(before.end(), {atom("atom", {Term::name(nonce)}), negation(atom("issued", {Term::name(nonce)}))});
    }
    addLemma("guard_" + transition.name, implication(history, conjunction(facts)), history, "");
    if (!transition.label) return;
    require({&transition, {}, conjunction(before), "the guard of " + transition.name, {}}, facts.front(), "its label",
            "may be taken where its label does not hold");
  }

  // A guess is positive too, so it outlasts the passing check from which it follows. It is kept out of the guard lemma,
  // since the prover uses a lemma that brings in further runs only so often.
  void addGuessLemma(const Transition& transition, const Premise& guess) {
    const Formula history = historyOf(transition);
    const Formula whenTaken = conjunction({transition.guard, transition.passingCheck.value_or(Formula{})});
    result_.obligations.push_back({closure(implication(whenTaken, guess.formula), constants_), guess.name, ""});
    addLemma("label_" + transition.name, implication(history, guess.formula), history, "");
  }

  // An atom is made once, so it determines which nonce it is and the values of the run that made it. For a nonce that
  // the run made earlier, the guard leads to the lemmas about the variables that it had then.
  void addUnicityLemma(const Transition& transition) {
    const std::string& owner = transition.role.empty() ? transition.name : transition.role;
    std::vector<Formula> facts;
    const auto determine = [&](const std::string& nonce, const std::string& variable) {
      facts.push_back(equal(Term::application("#" + variable, Term::name(nonce)), Term::name(variable)));
    };
    for (const std::string& nonce : transition.nonces) {
      facts.push_back(equal(Term::application("maker", Term::name(nonce)), Term::text(owner + " " + nonce)));
      for (const std::string& variable : transition.signature) determine(nonce, variable);
    }
    for (const std::string& nonce : transition.runNonces) {
      for (const std::string& variable : transition.newVariables) determine(nonce, variable);
    }
    const Formula history = historyOf(transition);
    if (!facts.empty()) addLemma("unicity_" + transition.name, implication(history, conjunction(facts)), history, "");
  }

  // Without a label, a nonce may be published wherever a variable of its name lies bare.
  [[nodiscard]] Formula labelOf(const Transition& transition, const std::string& nonce) const {
    if (const auto given = system_.labels.find(nonce); given != system_.labels.end()) return given->second;
    std::vector<Formula> cases;
    if (transition.exposure) cases.push_back(*transition.exposure);
    for (const Leak& leak : leaks_.values) {
      if (leak.term == Term::name(nonce) && std::ranges::count(cases, leak.condition) == 0)
        cases.push_back(leak.condition);
    }
    return disjunction(cases);
  }

  void addNonceLemma(const Transition& transition, const std::string& nonce) {
    const Formula history = historyOf(transition);
    const Formula label = importedOver(transition.signature, labelOf(transition, nonce), constants_);
    const Formula ok = isOk(Term::name(nonce));
    const Formula both = {.kind = Formula::Kind::Iff, .parts = {ok, label}};
    addLemma("nonce_" + nonce, implication(history, both), history,
             "When the attacker may have the nonce " + nonce + ".");
  }

  void addForms(const Formula& formula, std::set<Term>& forms) const {
    checkpoint_.pass();
    for (const Term& term : termsIn(formula)) {
      for (const Term& part : subterms(term)) {
        if (canBePrime(system_, part) && !part.is(Term::Kind::PublicKey)) forms.insert(part);
      }
    }
  }

  // Forms that differ only in the names of their variables have one lemma.
  [[nodiscard]] Term canonical(const Term& form) const {
    Substitution names;
    for (const Term& part : subterms(form)) {
      if (part.is(Term::Kind::Name) && !constants_.contains(part.label()))
        names.emplace(part.label(), Term::name(" " + std::to_string(names.size())));
    }
    return substitute(form, names);
  }

  [[nodiscard]] bool isUnderSessionKey(const Term& form) const {
    if (!system_.hasAgents || !form.is(Term::Kind::Encryption) || !form.right().is(Term::Kind::Name)) return false;
    const std::string& key = form.right().label();
    return std::ranges::all_of(system_.transitions, [&](const Transition& transition) {
      return std::ranges::count(transition.signature, key) == 0 || transition.atoms.contains(key);
    });
  }

  // A form such as {x}K fits every encryption. Those under agents' keys have lemmas of their own, and a second one
  // would bring in each sender's run twice.
  void addMessageLemma(const Term& form) {
    std::vector<Formula> premises{isOk(form)};
    if (isUnderSessionKey(form)) {
      for (const char* shape : {"pk", "sk", "shared", "directed"})
        premises.push_back(negation(equal(Term::application("shape", form.right()), Term::text(shape))));
    }
    const Formula origins = disjunction({madeByAttacker(form), isPrime(system_, leaks_, form, checkpoint_)});
    addLemma("message", implication(conjunction(premises), origins), isOk(form),
             fmt::format("When the attacker may have a term of the form {}.", toString(form)));
  }

  void addMessageLemmas(const std::vector<Formula>& goals) {
    std::set<Term> forms;
    for (const Transition& transition : system_.transitions) addForms(transition.guard, forms);
    for (const Formula& goal : goals) addForms(goal, forms);
    for (const auto& [name, label] : system_.labels) addForms(label, forms);
    for (const Leak& leak : leaks_.values) addForms(leak.condition, forms);
    for (const Leak& prime : leaks_.primes) {
      addForms(prime.condition, forms);
      // This direction is for an opaque value that turns out to be the prime.
      const bool startsWithHistory = freeNames(prime.condition) == freeNames(historyOf(*prime.transition));
      addLemma("prime_" + prime.transition->name, implication(prime.condition, isOk(prime.term)),
               startsWithHistory ? historyOf(*prime.transition) : Formula{}, "");
    }
    std::set<std::pair<Term, bool>> covered;
    for (const Term& form : forms) {
      if (covered.emplace(canonical(form), isUnderSessionKey(form)).second) addMessageLemma(form);
    }
  }

  const TransitionSystem& system_;
  const Checkpoint& checkpoint_;
  Leaks leaks_;
  const std::set<std::string>& constants_;
  std::set<std::string> names_;
  Invariant result_;
};

}  // namespace

Invariant invariantOf(const TransitionSystem& system, const std::vector<Formula>& goals, const Checkpoint& checkpoint) {
  return Generator(system, checkpoint).generate(goals);
}

const std::vector<std::string>& treeAxioms() {
  static const std::vector<std::string> names{"pair",        "encryption",   "public_key",
                                              "private_key", "directed_key", "shared_key"};
  return names;
}

}  // namespace pedigree
