#include "core/theory/obligation/obligation.h"

#include <algorithm>

#include "core/narration/view.h"
#include "core/protocol/seen.h"
#include "core/text/wording.h"
#include "core/theory/obligation/authenticity.h"
#include "core/theory/theory.h"

namespace pedigree {
namespace {

bool hasPowers(const DesiredRun& run) {
  return std::ranges::any_of(run.messages, [](const Message& one) { return one.content.has(Term::Kind::Power); });
}

class Generator {
 public:
  // With `Names`, the formulas that are costly to make are left out.
  enum class Detail : std::uint8_t { Names, Formulas };

  Generator(const Protocol& protocol, const Goal& goal, Detail detail, Checkpoint checkpoint)
      : protocol_(protocol),
        goal_(goal),
        detail_(detail),
        checkpoint_(std::move(checkpoint)),
        run_(desiredRun(protocol)) {
    obligation_.declarations = declarationsOf(protocol.statements, protocol.functions);
    for (const Constant& constant : protocol.signature.constants) {
      obligation_.constants.push_back({constant.name, constant.types.empty() ? Sort::Term : Sort::Agent});
    }
    // Honesty is read off the form of terms, which says nothing where a function is abstract or terms obey equations.
    isConcrete_ = protocol.functions.empty() && !hasPowers(run_);
    if (isConcrete_) triggers_ = triggersOf(protocol, run_, checkpoint_);
  }

  Obligation generate() {
    if (const auto* conjecture = std::get_if<Conjecture>(&goal_.property)) return generate(*conjecture);
    return generate(std::get<Authenticity>(goal_.property));
  }

 private:
  Obligation generate(const Conjecture& conjecture) {
    addHonesty();
    addSpec(nullptr);
    obligation_.claim = conjecture.formula;
    obligation_.milestones.push_back({.step = {"The formula holds.", goal_.statement}, .formula = conjecture.formula});
    return finish();
  }

  Obligation generate(const Authenticity& authenticity) {
    const Claimant claimant = claimantOf(protocol_, goal_, authenticity);
    obligation_.constants.insert(obligation_.constants.end(), claimant.constants.begin(), claimant.constants.end());
    addKnowledge(claimant);
    addHonesty();
    const View eavesdropper = eavesdropperOn(run_);
    for (const TriggerTerm& trigger : triggers_) {
      if (run_.messages[trigger.message].to != claimant.role->name) continue;
      checkpoint_.pass();
      obligation_.facts.push_back(rationality(claimant, trigger));
      addSecrecy(trigger, eavesdropper);
      if (detail_ == Detail::Formulas) addMilestones(originMilestones(claimant, run_, trigger));
    }
    addSpec(claimant.role);
    obligation_.claim = claimFrom(claimant, 0);
    if (detail_ == Detail::Formulas) addMilestones(claimMilestones(claimant, checkpoint_));
    return finish();
  }

  void addMilestones(std::vector<Milestone> milestones) {
    std::ranges::move(milestones, std::back_inserter(obligation_.milestones));
  }

  void addKnowledge(const Claimant& claimant) {
    std::vector<Formula> facts;
    for (const std::string& role : claimant.role->cast) facts.push_back(atom("honest", {Term::name(role)}));
    facts.push_back(conjunction(knowledgeSpec(protocol_, *claimant.role, goal_.steps, claimant.own)));
    obligation_.facts.push_back({Fact::Kind::Knowledge, "knowledge", conjunction(facts),
                                 claimant.role->name + " has taken its steps in their order, with honest partners."});
  }

  void addHonesty() {
    if (!isConcrete_) return;
    const std::vector<BuildingSite> sites = buildingSitesOf(protocol_);
    for (const TriggerTerm& trigger : triggers_) {
      obligation_.facts.push_back(detail_ == Detail::Formulas
                                      ? honestyAssumption(protocol_, sites, trigger, checkpoint_)
                                      : Fact{Fact::Kind::Honesty, honestyName(trigger)});
    }
    for (const Fact& fact : generalFacts(protocol_, run_)) obligation_.facts.push_back(fact);
  }

  // It is not offered for a key that an eavesdropper learns, since it would be false.
  void addSecrecy(const TriggerTerm& trigger, const View& eavesdropper) {
    const std::optional<Term> key = keyOf(trigger.seen);
    if (key && isLongTermKey(*key) && !carriesKeys(run_, key->kind())) return;
    if (key && !eavesdropper.canBuild(keyOf(trigger.drawn).value_or(Term()))) {
      addSecret(*key, trigger);
      return;
    }
    for (const Term& value : hiddenValuesIn(run_, eavesdropper, trigger.seen)) addSecret(value, trigger);
  }

  void addSecret(const Term& value, const TriggerTerm& trigger) {
    const Formula secret = atom("secret", {value});
    if (std::ranges::find(obligation_.facts, secret, &Fact::formula) != obligation_.facts.end()) return;
    obligation_.facts.push_back({Fact::Kind::Secrecy,
                                 "secret_" + (value.is(Term::Kind::Name) ? value.label() : trigger.name), secret,
                                 "The attacker never learns " + toString(value) + "."});
  }

  // Without a role, the goal is a formula. It may use only the lemmas above it, and no assumption about a run.
  void addSpec(const Role* role) {
    bool isAbove = true;
    for (const Assertion& assertion : statementsOf<Assertion>(protocol_.statements)) {
      isAbove = isAbove && assertion.name != goal_.name;
      if (assertion.kind == Assertion::Kind::Axiom) {
        obligation_.facts.push_back(
            {Fact::Kind::Axiom, assertion.name, assertion.formula, "Taken on trust; an instance has to prove it."});
      } else if (assertion.kind == Assertion::Kind::Lemma && isAbove) {
        obligation_.facts.push_back({Fact::Kind::Lemma, assertion.name, assertion.formula, "Used once it is proved."});
      } else if (assertion.kind == Assertion::Kind::Assumption && (role != nullptr || isClosed(assertion.formula))) {
        Substitution values = run_.abbreviations;
        for (auto& [name, value] : values) value = role == nullptr ? value : asSeenBy(*role, value);
        obligation_.facts.push_back(
            {Fact::Kind::Assumption, assertion.name, substitute(assertion.formula, values), "Taken on trust."});
      }
    }
  }

  [[nodiscard]] bool isClosed(const Formula& formula) const {
    return std::ranges::all_of(freeNames(formula), [&](const std::string& name) {
      return findConstant(protocol_.signature, name) != nullptr;
    });
  }

  // A user's formula keeps its name, and a generated fact that has the same one gives way.
  Obligation finish() {
    std::set<std::string> taken;
    for (const Assertion& assertion : statementsOf<Assertion>(protocol_.statements)) taken.insert(assertion.name);
    const std::vector<Without> switchedOff = statementsOf<Without>(protocol_.statements);
    for (Fact& fact : obligation_.facts) {
      if (fact.kind < Fact::Kind::Axiom) fact.name = *taken.insert(unusedName(fact.name, taken)).first;
      fact.isEnabled = std::ranges::count(switchedOff, fact.name, &Without::fact) == 0;
    }
    return std::move(obligation_);
  }

  const Protocol& protocol_;
  const Goal& goal_;
  Detail detail_;
  Checkpoint checkpoint_;
  DesiredRun run_;
  bool isConcrete_ = false;
  std::vector<TriggerTerm> triggers_;
  Obligation obligation_;
};

}  // namespace

bool hasObligation(const Protocol& protocol, const Goal& goal) {
  return protocol.isValid && !(featuresOf(protocol) | featuresOf(goal)).firstOutside(coveredByTheory);
}

std::optional<Obligation> generateObligation(const Protocol& protocol, const Goal& goal, const Checkpoint& checkpoint) {
  if (!hasObligation(protocol, goal)) return std::nullopt;
  checkpoint.pass();
  return Generator(protocol, goal, Generator::Detail::Formulas, checkpoint).generate();
}

bool hasLargeObligations(const Protocol& protocol) {
  constexpr std::size_t mostMessages = 10;
  constexpr std::size_t mostParts = 1000;
  std::size_t messages = 0;
  std::size_t parts = 0;
  for (const Role& role : protocol.roles) {
    for (const Step& step : role.steps) {
      if (step.kind != Step::Kind::Send) continue;
      ++messages;
      parts += step.term.size();
    }
  }
  return messages > mostMessages || parts > mostParts;
}

void checkWithouts(const Protocol& protocol, Diagnostics& diagnostics) {
  if (!protocol.isValid || statementsOf<Without>(protocol.statements).empty()) return;
  std::vector<std::string> names;
  for (const Goal& goal : protocol.goals) {
    if (!hasObligation(protocol, goal)) continue;
    const Obligation obligation = Generator(protocol, goal, Generator::Detail::Names, {}).generate();
    for (const Fact& fact : obligation.facts) names.push_back(fact.name);
  }
  for (const Statement& statement : protocol.statements) {
    const auto* without = std::get_if<Without>(&statement.content);
    if (without == nullptr || std::ranges::count(names, without->fact) > 0) continue;
    diagnostics.push_back(warningAt(statement.margin.placeOf(without->fact),
                                    "no goal has a fact '" + without->fact + "'" + suggestion(without->fact, names)));
  }
}

Problem problemOf(const Obligation& obligation) {
  Problem problem{
      .declarations = obligation.declarations, .constants = obligation.constants, .claim = obligation.claim};
  for (const Theory::Axiom& axiom : theory().axioms) problem.premises.push_back({axiom.name, axiom.formula});
  for (const Fact& fact : obligation.facts) {
    if (!fact.isEnabled || fact.kind == Fact::Kind::Rationality || fact.kind == Fact::Kind::Lemma) continue;
    problem.premises.push_back({fact.name, fact.formula});
  }
  return problem;
}

std::vector<Term> triggerChoices(const Protocol& protocol, std::size_t number) {
  const DesiredRun run = desiredRun(protocol);
  if (!protocol.isNarration || number == 0 || number > run.messages.size()) return {};
  std::vector<Term> parts = subterms(run.messages[number - 1].content);
  std::erase_if(parts,
                [](const Term& part) { return !part.is(Term::Kind::Encryption) && !part.is(Term::Kind::Application); });
  return parts;
}

std::vector<ProofStep::Mark> marksOfClaim(const Obligation& obligation) {
  std::vector<ProofStep::Mark> marks;
  for (const Milestone& milestone : obligation.milestones) {
    if (milestone.fact.empty()) marks.insert(marks.end(), milestone.step.marks.begin(), milestone.step.marks.end());
  }
  return marks;
}

bool isOpen(Fact::Kind kind) {
  return kind == Fact::Kind::Secrecy || kind == Fact::Kind::Axiom || kind == Fact::Kind::Assumption;
}

std::string toString(Fact::Kind kind) {
  static const std::map<Fact::Kind, std::string> words{
      {Fact::Kind::Theory, "theory"},         {Fact::Kind::Knowledge, "knowledge spec"},
      {Fact::Kind::Honesty, "honesty"},       {Fact::Kind::Rationality, "rationality"},
      {Fact::Kind::Secrecy, "secrecy"},       {Fact::Kind::Axiom, "axiom"},
      {Fact::Kind::Assumption, "assumption"}, {Fact::Kind::Lemma, "lemma"}};
  return words.at(kind);
}

}  // namespace pedigree
