#include "core/spdl/mistakes/holdings.h"

#include <algorithm>
#include <utility>

#include "core/spdl/language/function_usage.h"
#include "core/spdl/language/spelling.h"

namespace pedigree::spdl {
namespace {

class Holdings {
 public:
  Holdings(const Role& role, const Model& model, Diagnostics& diagnostics)
      : role_(role), model_(model), diagnostics_(diagnostics) {}

  void follow() {
    for (const Step& step : role_.steps) {
      if (step.kind == Step::Kind::Send || step.kind == Step::Kind::Match) build(step.term, step.place);
      if (step.kind == Step::Kind::Receive) learn(step.term, step.place);
      if (step.kind == Step::Kind::Match) learn(step.pattern, step.place);
    }
    while (!sealed_.empty()) complainOf(sealed_.begin());
  }

 private:
  // A received part that the role can neither open nor rebuild so far.
  struct Sealed {
    Term term;
    Place place;
  };

  [[nodiscard]] bool isPartner(const Term& agent) const {
    return agent.is(Term::Kind::Name) && agent.label() != role_.name &&
           std::ranges::count(role_.cast, agent.label()) > 0;
  }

  [[nodiscard]] bool isHash(const Term& term) const {
    return term.is(Term::Kind::Application) || model_.hashFunctions.contains(functionOf(term, role_));
  }

  // The first key or variable that keeps the role from making `term`. Agents' names can be guessed.
  [[nodiscard]] const Term* lack(const Term& term) const {
    if (!term.is(Term::Kind::Name)) {
      const Term* missing = lackInParts(term);
      return missing == nullptr || held_.contains(term) ? nullptr : missing;
    }
    const Symbol* symbol = findSymbol(role_, term.label());
    if (symbol == nullptr || symbol->kind != Symbol::Kind::Variable || held_.contains(term)) return nullptr;
    return agenthood(term, role_, model_.signature) == Agenthood::Always ? nullptr : &term;
  }

  [[nodiscard]] const Term* lackInParts(const Term& term) const {
    const auto belongsToPartner = [&](const Term& owner) { return isPartner(owner); };
    if (isLongTermKey(term) && std::ranges::all_of(term.parts(), belongsToPartner)) return &term;
    for (const Term& part : term.parts()) {
      if (const Term* missing = lack(part)) return missing;
    }
    return nullptr;
  }

  [[nodiscard]] bool opens(const Term& term) const {
    return term.is(Term::Kind::Encryption) && !isHash(term) &&
           lack(inverseKey(model_.signature, term.right())) == nullptr;
  }

  void take(const Term& term, Place place) {
    if (term.is(Term::Kind::Pair)) {
      for (const Term& part : term.parts()) take(part, place);
    } else if (held_.insert(term).second && !term.parts().empty() && !isLongTermKey(term)) {
      sealed_.push_back({term, place});
    }
  }

  void learn(const Term& pattern, Place place) {
    take(pattern, place);
    const auto isSettled = [&](const Sealed& part) { return opens(part.term) || lackInParts(part.term) == nullptr; };
    for (auto next = std::ranges::find_if(sealed_, isSettled); next != sealed_.end();
         next = std::ranges::find_if(sealed_, isSettled)) {
      const Sealed part = std::move(*next);
      sealed_.erase(next);
      if (opens(part.term)) take(part.term.left(), part.place);
    }
  }

  void build(const Term& term, Place place) {
    while (const Term* missing = lack(term)) {
      const auto source =
          std::ranges::find_if(sealed_, [&](const Sealed& part) { return contains(part.term, *missing); });
      if (isLongTermKey(*missing)) {
        warn(place, " uses " + spell(*missing) + ", a key that it does not hold");
      } else if (source != sealed_.end()) {
        complainOf(source);
      }
      learn(*missing, place);
    }
  }

  // Afterwards the role is taken to hold what it lacked, so that one mistake gives one warning.
  void complainOf(std::vector<Sealed>::iterator which) {
    const Sealed part = std::move(*which);
    sealed_.erase(which);
    const Term missing = *lackInParts(part.term);
    if (part.term.is(Term::Kind::Encryption) && !isHash(part.term)) {
      const Term key = inverseKey(model_.signature, part.term.right());
      warn(part.place, " looks inside " + spell(part.term) + " without holding the key " + spell(key) +
                           "; a part that it only passes on is a variable of type Ticket");
    } else if (isLongTermKey(missing)) {
      warn(part.place, " checks " + spell(part.term) + " with " + spell(missing) + ", a key that it does not hold");
    } else {
      warn(part.place, " reads " + spell(missing) + " out of " + spell(part.term) + ", but a hash cannot be undone");
    }
    for (const Term& inner : part.term.parts()) learn(inner, part.place);
    learn(missing, part.place);
  }

  void warn(Place place, const std::string& deed) { diagnostics_.push_back(warningAt(place, role_.name + deed)); }

  const Role& role_;
  const Model& model_;
  Diagnostics& diagnostics_;
  std::set<Term> held_;
  std::vector<Sealed> sealed_;
};

}  // namespace

void warnOfWhatIsNotHeld(const Role& role, const Model& model, Diagnostics& diagnostics) {
  Holdings(role, model, diagnostics).follow();
}

}  // namespace pedigree::spdl
