#include "prover/first_order/parent_lemma.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/protocol/desired_trace.h"
#include "core/text/wording.h"
#include "core/theory/obligation/authenticity.h"

namespace pedigree {
namespace {

// One action of a goal, in the descendant's words.
struct Deed {
  Term action;
  Step::Kind kind = Step::Kind::Send;
  bool isOwn = false;
  Term agent;
  Term term;
  std::vector<Term> firstSent;  // the fresh values that it sends for the first time
};

struct Run {
  explicit Run(const Protocol& protocol) : values(desiredValues(protocol)), messages(desiredMessages(protocol)) {}

  std::vector<Symbol> values;
  std::vector<Term> messages;
};

std::size_t messageOf(const Authenticity::Action& action) {
  return std::stoul(action.label) - 1;
}

std::vector<Term> valuesIn(const Run& run, const Term& term) {
  std::vector<Term> values;
  for (const Symbol& value : run.values) {
    if (contains(term, Term::name(value.name))) values.push_back(Term::name(value.name));
  }
  return values;
}

std::vector<Term> firstSentBy(const Run& run, const Authenticity::Action& action) {
  std::vector<Term> values = action.kind == Step::Kind::Send ? valuesIn(run, action.term) : std::vector<Term>{};
  for (std::size_t i = 0; i < messageOf(action); ++i) {
    std::erase_if(values, [&](const Term& value) { return contains(run.messages[i], value); });
  }
  return values;
}

// The deeds of one side took place, one after another.
Formula conductOf(const std::vector<Deed>& deeds, bool isOwn) {
  std::vector<Formula> facts;
  const Deed* previous = nullptr;
  for (const Deed& deed : deeds) {
    if (deed.isOwn != isOwn) continue;
    facts.push_back(actionFormula(deed.kind, deed.action, deed.agent, deed.term));
    for (const Term& value : deed.firstSent) facts.push_back(atom("firstSendIn", {deed.action, deed.agent, value}));
    if (previous != nullptr) facts.push_back(atom("precedes", {previous->action, deed.action}));
    previous = &deed;
  }
  return conjunction(facts);
}

std::optional<Term> keyedPartOf(const Term& message) {
  const std::vector<Term> parts = subterms(message);
  const auto found = std::ranges::find_if(parts, [](const Term& part) { return keyOf(part).has_value(); });
  return found == parts.end() ? std::nullopt : std::optional(*found);
}

Formula hasHonestOrigin(const Term& term) {
  return atom("honest", {Term::application("actor", Term::application("origin", term))});
}

Formula originatesAt(const Term& term, const Deed& deed) {
  return equal(deed.action, Term::application("origin", term));
}

class Generaliser {
 public:
  Generaliser(const Protocol& ancestor, const Authenticity& theorem, const Substitution& names,
              const Protocol& descendant, const Goal& goal)
      : theorem_(theorem),
        names_(names),
        oldRun_(ancestor),
        run_(descendant),
        authenticity_(std::get<Authenticity>(goal.property)),
        claimant_(claimantOf(descendant, goal, authenticity_)) {
    for (std::size_t i = 0; i < authenticity_.actions.size(); ++i) {
      const Authenticity::Action& action = authenticity_.actions[i];
      const Term agent = Term::name(action.ownStep ? claimant_.role->name : authenticity_.partner);
      deeds_.push_back({claimant_.actions[i], action.kind, action.ownStep.has_value(), agent, action.term,
                        firstSentBy(run_, action)});
      taken_.merge(namesIn(tuple({agent, action.term, claimant_.actions[i]})));
    }
  }

  std::optional<ParentLemma> lemma() {
    for (const Authenticity::Action& action : theorem_.actions) {
      if (!addOldDeed(action)) return std::nullopt;
    }
    for (std::size_t i = oldDeeds_.size(); i-- > 0;) {
      if (oldDeeds_[i].isOwn || oldDeeds_[i].kind != Step::Kind::Send) continue;
      const std::optional<Term> oldResponse = keyedPartOf(substitute(theorem_.actions[i].term, names_));
      const std::optional<Term> response = keyedPartOf(deeds_[places_[i]].term);
      if (!oldResponse || !response) break;
      state(oldDeeds_[i], *oldResponse == *response ? *response : generalised("response", *response, *oldResponse));
      describeConduct(deeds_[places_[i]], *response);
      return lemma_;
    }
    return std::nullopt;
  }

 private:
  // Finds the descendant's next action of the same kind that has all the values of the ancestor's.
  bool addOldDeed(const Authenticity::Action& action) {
    const Term term = substitute(action.term, names_);
    const std::vector<Term> values = valuesIn(run_, term);
    const auto corresponds = [&](const Deed& deed) {
      return deed.kind == action.kind && deed.isOwn == action.ownStep.has_value() &&
             std::ranges::all_of(values, [&](const Term& value) { return contains(deed.term, value); });
    };
    const auto start = deeds_.begin() + static_cast<std::ptrdiff_t>(places_.empty() ? 0 : places_.back() + 1);
    const auto found = std::find_if(start, deeds_.end(), corresponds);
    if (found == deeds_.end()) return false;
    places_.push_back(static_cast<std::size_t>(found - deeds_.begin()));
    Deed deed = *found;
    deed.firstSent.clear();
    for (const Term& value : firstSentBy(oldRun_, action)) deed.firstSent.push_back(substitute(value, names_));
    const std::string name = "message" + authenticity_.actions[places_.back()].label;
    if (deed.term != term) deed.term = generalised(name, deed.term, term);
    oldDeeds_.push_back(deed);
    return true;
  }

  // A variable for any term with the values of `old` inside it. In the descendant it is `actual`.
  Term generalised(const std::string& name, const Term& actual, const Term& old) {
    for (const auto& [variable, value] : instance_) {
      if (value == actual) return Term::name(variable);
    }
    Term variable = Term::name(*taken_.insert(unusedName(name, taken_)).first);
    instance_.emplace(variable.label(), actual);
    std::vector<std::string> values;
    for (const Term& value : valuesIn(run_, old)) {
      conditions_.push_back(atom("inside", {value, variable}));
      values.push_back(value.label());
    }
    const std::string inside = values.empty() ? "" : " with " + listInWords(values) + " inside it";
    lemma_.generalisations.push_back(fmt::format("{} is any term{}", variable.label(), inside));
    return variable;
  }

  void state(const Deed& said, const Term& response) {
    if (response != said.term) conditions_.push_back(atom("inside", {response, said.term}));
    const Formula partner = conductOf(oldDeeds_, false);
    const Formula premises =
        conjunction({conductOf(oldDeeds_, true), conjunction(conditions_), atom("unforgeable", {response}),
                     implication(hasHonestOrigin(response), conjunction({partner, originatesAt(response, said)}))});
    std::vector<Formula> conclusions{hasHonestOrigin(response), partner};
    for (const auto& [earlier, later] : theorem_.order) {
      if (!oldDeeds_[earlier].isOwn && !oldDeeds_[later].isOwn) continue;
      conclusions.push_back(atom("precedes", {oldDeeds_[earlier].action, oldDeeds_[later].action}));
    }
    const Formula body = implication(premises, conjunction(conclusions));
    std::vector<Variable> variables;
    for (const std::string& name : freeNames(body)) {
      const bool isAction = std::ranges::count(claimant_.actions, Term::name(name)) > 0;
      variables.push_back({name, isAction ? Sort::Action : Sort::Term});
    }
    std::ranges::stable_sort(variables, {}, &Variable::sort);
    lemma_.statement = forall(variables, body);
    lemma_.instance = substitute(body, instance_);
  }

  void describeConduct(const Deed& said, const Term& response) {
    for (std::size_t i = 0; i < deeds_.size(); ++i) {
      if (deeds_[i].isOwn) continue;
      lemma_.witnesses.push_back({deeds_[i].action.label(), Sort::Action});
      lemma_.partnerMarks.push_back({authenticity_.partner, authenticity_.actions[i].label});
    }
    const Formula body = conjunction({conductOf(deeds_, false), originatesAt(response, said)});
    for (const std::string& name : authenticity_.unseen) lemma_.witnesses.push_back({name, Sort::Term});
    lemma_.conduct = implication(hasHonestOrigin(response), exists(lemma_.witnesses, body));
    lemma_.witnessedConduct = implication(hasHonestOrigin(response), body);
  }

  const Authenticity& theorem_;
  const Substitution& names_;
  Run oldRun_;
  Run run_;
  const Authenticity& authenticity_;
  Claimant claimant_;
  std::vector<Deed> deeds_;
  std::vector<Deed> oldDeeds_;       // the ancestor's actions, under the names of those that they correspond to
  std::vector<std::size_t> places_;  // for each of them, an index into `deeds_`
  std::set<std::string> taken_;
  Substitution instance_;
  std::vector<Formula> conditions_;
  ParentLemma lemma_;
};

}  // namespace

std::optional<ParentLemma> lemmaFrom(const Protocol& ancestor, const Goal& theorem, const Substitution& names,
                                     const Protocol& descendant, const Goal& goal) {
  const auto* old = std::get_if<Authenticity>(&theorem.property);
  if (old == nullptr || !std::holds_alternative<Authenticity>(goal.property)) return std::nullopt;
  return Generaliser(ancestor, *old, names, descendant, goal).lemma();
}

}  // namespace pedigree
