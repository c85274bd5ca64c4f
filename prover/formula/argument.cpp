#include "prover/formula/argument.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/protocol/bundle/parts.h"
#include "core/protocol/desired_trace.h"
#include "core/text/wording.h"
#include "core/theory/theory.h"
#include "prover/formula/conduct.h"

namespace pedigree::search {
namespace {

using Kind = Formula::Kind;

// `K is among K` and the like, which an instance of a rule has where its set is small.
bool isPlain(const Formula& formula) {
  const std::optional<Relation> relation = relationOf(formula);
  return relation && (!isInfix(*relation) || relation == Relation::Among) && !dependsOnStage(*relation);
}

class Arguer {
 public:
  Arguer(const Protocol& protocol, ClauseSearch& search) : protocol_(protocol), search_(search) {}

  std::vector<ProofStep> argue(const Formula& goal) {
    const Formula claim = assumePremises(goal);
    const bool hasLeaks = protocol_.roles.size() > protocol_.roleNames.size();
    if (hasLeaks || literals().empty()) return steps_;
    std::vector<std::size_t> others;
    for (std::size_t role = 0; role < protocol_.roleNames.size(); ++role) {
      if (isObserver(protocol_.roleNames[role])) {
        addConduct(role);
      } else {
        others.push_back(role);
      }
    }
    const std::size_t observed = literals().size();
    for (const Literal& fact : literals()) {
      if (fact.relation == Relation::Sees) testChallenges(fact);
    }
    for (const std::size_t role : others) addConduct(role);
    const std::vector<Literal> facts = literals();
    for (std::size_t i = 0; i < facts.size(); ++i) {
      if (facts[i].relation == Relation::Receives && (i >= observed || i < assumed_)) testUnsolicited(facts[i]);
    }
    for (const Literal& fact : facts) {
      if (fact.relation == Relation::SaysNew && isHeldIn(claim, fact.terms[1])) keepSecret(fact);
    }
    return steps_;
  }

 private:
  // Gives what is left of the goal.
  Formula assumePremises(Formula goal) {
    while (goal.kind == Kind::Forall || goal.kind == Kind::Implies) {
      const auto isTaken = [&](const Variable& one) {
        return std::ranges::count(given_.variables, one.name, &Variable::name) > 0;
      };
      if (std::ranges::any_of(goal.variables, isTaken)) break;
      given_.variables.insert(given_.variables.end(), goal.variables.begin(), goal.variables.end());
      for (const Formula& premise : goal.kind == Kind::Implies ? conjuncts(goal.parts[0]) : std::vector<Formula>{}) {
        const bool isDated = premise.kind == Kind::At;
        if (isDated || !anyPart(premise, [](const Formula& part) {
              return dependsOnStage(relationOf(part).value_or(Relation::Honest));
            }))
          assume(premise);
        if (isDated) steps_.push_back({"By assumption.", toString(premise)});
      }
      goal = Formula(goal.parts.back());
    }
    assumed_ = literals().size();
    return goal;
  }

  void assume(const Formula& formula) {
    const std::vector<Clause> cases = assuming(given_, formula);
    if (cases.size() == 1) given_ = cases.front();
  }

  [[nodiscard]] std::vector<Literal> literals() const {
    std::vector<Literal> facts;
    for (const Formula& premise : given_.premises) {
      const std::optional<Literal> literal = literalIn(premise);
      if (literal && !literal->stage.empty()) facts.push_back(*literal);
    }
    return facts;
  }

  [[nodiscard]] bool isObserver(const std::string& role) const {
    std::vector<Literal> facts = literals();
    facts.resize(assumed_);
    return std::ranges::any_of(facts, [&](const Literal& fact) { return fact.terms[0] == Term::name(role); });
  }

  static bool isHeldIn(const Formula& claim, const Term& value) {
    return anyPart(claim, [&](const Formula& part) {
      return (relationOf(part) == Relation::Secret && part.terms[0] == value) ||
             (relationOf(part) == Relation::Possesses && part.terms[1] == value);
    });
  }

  void addConduct(std::size_t role) {
    for (const Formula& conduct : conductsOf(protocol_, role, given_, "")) {
      if (!search_.proves(concluding(given_, conduct))) continue;
      const std::string& name = protocol_.roleNames[role];
      ProofStep step{fmt::format("The roles leave only one way for that: {} has acted as it is drawn.", name),
                     toString(conduct),
                     {"PROT"}};
      auto taken = std::ranges::count(conduct.variables, Sort::Stage, &Variable::sort);
      for (const Step& one : protocol_.roles[role].steps) {
        if (isCommunication(one) && taken-- > 0) step.marks.push_back({name, one.label});
      }
      steps_.push_back(step);
      assume(conduct);
      return;
    }
  }

  // The premises of the instance, and its conclusion if they all hold.
  bool apply(const std::string& rule, const Substitution& values, const std::string& sentence) {
    const Formula& general = std::ranges::find(bundleTheory().axioms, rule, &Theory::Axiom::name)->formula;
    const Formula instance = substitute(general.parts[0], values);
    const std::string conclusion = toString(instance.parts[1]);
    if (std::ranges::count(steps_, conclusion, &ProofStep::formula) > 0) return true;
    const std::size_t before = steps_.size();
    for (const Formula& premise : conjuncts(instance.parts[0])) {
      if (discharge(premise)) continue;
      steps_.resize(before);
      return false;
    }
    steps_.push_back({sentence, conclusion, {rule}});
    return true;
  }

  bool discharge(const Formula& premise) {
    if (std::ranges::count(given_.premises, premise) > 0) return true;
    if (isPlain(premise)) return holdsOfTerms(relationOf(premise).value_or(Relation::Part), premise.terms);
    const std::optional<Literal> literal = literalIn(premise);
    if (literal && literal->relation == Relation::Secret) {
      const std::string sentence = toString(literal->terms[0]) + " is a long-term key that nobody gives away.";
      return apply("LTKSEC", {{"K", literal->terms[0]}, {"G", literal->terms[1]}}, sentence);
    }
    if (!search_.proves(concluding(given_, premise))) return false;
    const ProofStep step{"The roles allow nothing else.", toString(premise), {"PROT"}};
    if (premise.kind == Kind::Forall && std::ranges::count(steps_, step) == 0) steps_.push_back(step);
    return true;
  }

  // The values for a rule about an encryption that has come in; none unless its key is a long-term one.
  static std::vector<Substitution> encryptionsIn(const Literal& arrival) {
    std::vector<Substitution> instances;
    for (const Term& part : partsOf(arrival.terms[1])) {
      const std::optional<Term> owners = part.is(Term::Kind::Encryption) ? ownersOf(part.right()) : std::nullopt;
      if (!owners) continue;
      instances.push_back({{"A", arrival.terms[0]},
                           {"m", arrival.terms[1]},
                           {"j", Term::name(arrival.stage)},
                           {"x", part.left()},
                           {"K", part.right()},
                           {"G", *owners}});
    }
    return instances;
  }

  void testChallenges(const Literal& response) {
    const Term& agent = response.terms[0];
    std::set<Term> tested;
    for (const Literal& challenge : literals()) {
      const Term& value = challenge.terms[1];
      if (challenge.relation != Relation::SaysNew || challenge.terms[0] != agent || !isPart(value, response.terms[1]))
        continue;
      if (!tested.insert(value).second) continue;
      const Substitution common{{"A", agent},
                                {"n", value},
                                {"i", Term::name(challenge.stage)},
                                {"m", response.terms[1]},
                                {"j", Term::name(response.stage)}};
      for (Substitution values : encryptionsIn(response)) {
        values.insert(common.begin(), common.end());
        apply("INCTEST", values,
              fmt::format("{} has come back under {}, so another owner of that key has put it there since.",
                          toString(value), toString(values.at("K"))));
      }
      for (const Term& key : items(keysAround(value))) {
        if (!key.is(Term::Kind::PrivateKey)) continue;
        Substitution values = common;
        values.emplace("B", key.left());
        apply("OUTTEST", values,
              fmt::format("{0} left under pk({1}) and has come back outside it, so {1} has taken it out since.",
                          toString(value), toString(key.left())));
      }
    }
  }

  void testUnsolicited(const Literal& arrival) {
    for (const Substitution& values : encryptionsIn(arrival)) {
      apply("USTEST", values,
            fmt::format("What {} has received under {} was made by an owner of that key.", toString(arrival.terms[0]),
                        toString(values.at("K"))));
    }
  }

  // The long-term keys that open the encryptions around the value in the drawing, or else the empty text.
  [[nodiscard]] Term keysAround(const Term& value) const {
    std::set<Term> keys;
    for (const Term& message : desiredMessages(protocol_)) {
      for (const Term& part : partsOf(message)) {
        if (part.is(Term::Kind::Encryption) && isPart(value, part) && isLongTermKey(openerOf(part.right())))
          keys.insert(openerOf(part.right()));
      }
    }
    return keys.empty() ? Term() : tuple({keys.begin(), keys.end()});
  }

  void keepSecret(const Literal& making) {
    const Term& value = making.terms[1];
    const Term keys = keysAround(value);
    const std::optional<Term> owners = ownersOf(keys);
    const auto isFixed = [&](const std::string& name) {
      return std::ranges::count(given_.variables, name, &Variable::name) > 0 ||
             findConstant(protocol_.signature, name) != nullptr;
    };
    if (!owners || !std::ranges::all_of(namesIn(keys), isFixed)) return;
    apply("SKSEC",
          {{"A", making.terms[0]}, {"n", value}, {"i", Term::name(making.stage)}, {"Keys", keys}, {"G", *owners}},
          fmt::format("{} never leaves the cover of {}, so it stays with their owners.", toString(value),
                      toListString(keys)));
  }

  const Protocol& protocol_;
  ClauseSearch& search_;
  Clause given_;
  std::size_t assumed_ = 0;  // how many of the literals are the goal's own
  std::vector<ProofStep> steps_;
};

}  // namespace

std::vector<ProofStep> argueFromPremises(const Protocol& protocol, const Proposition& goal, ClauseSearch& search) {
  return Arguer(protocol, search).argue(goal.formula);
}

}  // namespace pedigree::search
