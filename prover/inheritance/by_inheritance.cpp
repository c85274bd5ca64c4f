#include "prover/inheritance/by_inheritance.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/derivation/interpretation.h"
#include "core/derivation/step.h"
#include "core/protocol/desired_trace.h"
#include "core/text/wording.h"
#include "prover/smt/proof.h"

namespace pedigree {
namespace {

std::vector<Formula> conjunctsOf(const Formula& formula) {
  return formula.kind == Formula::Kind::And ? formula.parts : std::vector<Formula>{formula};
}

// All that an obligation takes as given about the claimant's run.
Formula hypothesisOf(const Obligation& obligation) {
  std::vector<Formula> facts;
  for (const Variable& constant : obligation.constants)
    facts.push_back(hasSort(Term::name(constant.name), constant.sort));
  for (const Fact& fact : obligation.facts) {
    if (fact.kind == Fact::Kind::Knowledge) facts.push_back(fact.formula);
  }
  return conjunction(facts);
}

std::vector<Variable> actionsOf(const Obligation& obligation) {
  std::vector<Variable> actions = obligation.constants;
  std::erase_if(actions, [](const Variable& constant) { return constant.sort != Sort::Action; });
  return actions;
}

std::ptrdiff_t leaksIn(const Protocol& protocol) {
  return std::ranges::count(protocol.roles, Role::Disclosure::Leak, &Role::disclosure);
}

std::set<std::string> generatorsOf(const Protocol& protocol) {
  std::set<std::string> generators;
  for (const Constant& constant : protocol.signature.constants) {
    if (constant.types.empty()) generators.insert(constant.name);
  }
  return generators;
}

class Inheritance {
 public:
  Inheritance(const Attempt& attempt, const Protocol& parent, std::size_t goal)
      : attempt_(attempt),
        parent_(parent),
        interpretation_(attempt.protocol.lineage.parents.front()),
        theirs_(parent.goals[goal]),
        theorem_(attempt.resultOf(parent, goal)),
        name_(parent.name + "." + theirs_.name),
        result_{.verdict = Verdict::Proved, .method = Method::Inherited, .lemmas = {name_}} {}

  Result inherit() {
    if (parent_.functions.empty()) return fromConcreteParent();
    if (!holds(theorem_) || attempt_.options.untyped) return {};
    for (const Assumption& assumption : theorem_.open) {
      if (assumption.kind != Assumption::Kind::Stated || !discharge(assumption.name)) {
        return {.explanation = fmt::format("{} is not inherited, since '{}', on which it rests, is not proved here.",
                                           name_, toString(assumption))};
      }
    }
    return carryOver();
  }

 private:
  // With nothing to fill in, the instance only renames, and can only rule executions out by `distinct` or `trusted`.
  Result fromConcreteParent() {
    if (theorem_.verdict != Verdict::Proved || !hasTheParentsRun()) return {};
    result_.explanation = fmt::format("It is {} with other names.", name_);
    result_.proof = {{.sentence = result_.explanation, .formula = attempt_.goal.statement, .facts = {name_}}};
    return result_;
  }

  // A new name can capture one that the parent left undeclared, such as the base of a power.
  [[nodiscard]] bool hasTheParentsRun() const {
    const Protocol& child = attempt_.protocol;
    const auto isImage = [&](const Term& old, const Term& own) { return translate(old, interpretation_) == own; };
    // The instance has all its parent's leaks, and may add its own.
    return leaksIn(parent_) == leaksIn(child) && generatorsOf(parent_) == generatorsOf(child) &&
           std::ranges::equal(desiredMessages(parent_), desiredMessages(child), isImage);
  }

  // Finds the translated axiom among the child's own, or among its lemmas that hold.
  bool discharge(const std::string& name) {
    const std::vector<Assertion>& theirs = parent_.assertions;
    const auto axiom = std::ranges::find(theirs, name, &Assertion::name);
    if (axiom == theirs.end() || axiom->kind != Assertion::Kind::Axiom) return false;
    const Formula image = translate(axiom->formula, interpretation_);
    const std::vector<Assertion>& ours = attempt_.protocol.assertions;
    const auto own = std::ranges::find(ours, image, &Assertion::formula);
    if (own == ours.end()) return false;
    result_.facts.push_back(own->name);
    ProofStep step = stepClaiming("", image, {own->name});
    if (own->kind == Assertion::Kind::Axiom) {
      assume(result_, {Assumption::Kind::Stated, own->name});
      step.sentence = fmt::format("{}'s axiom {}, translated, is an axiom here.", parent_.name, name);
    } else {
      if (!restOnLemma(own->name, step)) return false;
      step.sentence = fmt::format("{}'s axiom {}, translated, is proved here.", parent_.name, name);
    }
    result_.proof.push_back(step);
    return true;
  }

  bool restOnLemma(const std::string& name, ProofStep& step) {
    const std::vector<Goal>& goals = attempt_.protocol.goals;
    const auto goal = std::ranges::find(goals, name, &Goal::name);
    if (goal == goals.end() || !std::holds_alternative<Conjecture>(goal->property) ||
        !std::get<Conjecture>(goal->property).isLemma)
      return false;
    // A formula may rest only on the lemmas above it, or two could wait for each other.
    if (std::holds_alternative<Conjecture>(attempt_.goal.property) && &*goal >= &attempt_.goal) return false;
    const Result lemma = attempt_.resultOf(attempt_.protocol, static_cast<std::size_t>(goal - goals.begin()));
    if (holds(lemma)) restOn(result_, attempt_.protocol, *goal, lemma);
    step.facts = lemma.facts;
    return holds(lemma);
  }

  // The parent's proof used no more than the theory and its axioms, so its theorem holds here whatever the functions
  // are. It remains to see that the child's run meets the theorem's hypothesis, and that its claim follows.
  Result carryOver() {
    const std::optional<Obligation> theirs = generateObligation(parent_, theirs_, attempt_.limits.checkpoint());
    const std::optional<Obligation> ours =
        generateObligation(attempt_.protocol, attempt_.goal, attempt_.limits.checkpoint());
    if (!theirs || !ours || actionsOf(*theirs) != actionsOf(*ours)) return {};
    const Formula hypothesis = translate(hypothesisOf(*theirs), interpretation_);
    const Formula claim = translate(theirs->claim, interpretation_);
    const std::vector<Formula> given = conjunctsOf(hypothesisOf(*ours));
    const auto isGiven = [&](const Formula& fact) { return std::ranges::find(given, fact) != given.end(); };
    Reasoner reasoner(*ours, attempt_.solver, attempt_.limits);
    if (claim != ours->claim || !std::ranges::all_of(conjunctsOf(hypothesis), isGiven)) {
      const std::vector<Fact> facts{{.formula = conjunction(given)}, {.formula = implication(hypothesis, claim)}};
      if (!reasoner.prove(ours->claim, facts)) return {.explanation = name_ + ", translated, does not give this goal."};
    }
    if (!result_.assumptions.empty() && !contradictionIn(reasoner).empty()) return {};
    if (attempt_.limits.wereReached()) return {};  // The premises may be contradictory after all.
    result_.work = reasoner.work();
    result_.explanation = fmt::format("It is inherited from {}", name_);
    result_.explanation += result_.assumptions.empty() ? ", whose axioms are proved here."
                                                       : ", and rests on " + listInWords(result_.assumptions) + ".";
    result_.proof.push_back(
        stepClaiming("So " + name_ + ", translated, holds here.", ours->claim, {name_}, marksOfClaim(*ours)));
    return result_;
  }

  const Attempt& attempt_;
  const Protocol& parent_;
  const Interpretation& interpretation_;
  const Goal& theirs_;
  Result theorem_;
  std::string name_;
  Result result_;
};

// A theorem of an abstract parent carries over only where the theory covers both (core/theory/obligation/obligation.h).
constexpr Features supported() {
  using enum Feature;
  return {UntypedMatching,  AbstractFunctions,
          Caveats,          Guards,
          Channels,         Leaks,
          Timestamps,       UnseenValues,
          ReplayCaches,     Marks,
          ForgottenAgents,  Preludes,
          ReusedExponents,  OwnSecrets,
          Powers,           PartialHonesty,
          Excuses,          LeakingKeys,
          SecrecyGoal,      AgreementGoal,
          AuthenticityGoal, CorrespondenceGoal,
          ConjectureGoal};
}

Answer answer(const Attempt& attempt) {
  if (!isInstance(attempt.protocol) || !attempt.protocol.lineage.refined.empty()) return {};
  const Interpretation& interpretation = attempt.protocol.lineage.parents.front();
  const Protocol* parent = attempt.protocolNamed(interpretation.protocol);
  const auto goal = parent == nullptr ? std::nullopt : counterpartIn(*parent, interpretation, attempt.goal);
  return goal ? unlessSilent(Inheritance(attempt, *parent, *goal).inherit()) : Answer{};
}

}  // namespace

constexpr ProofMethod inheritanceMethod{Method::Inherited, supported(), answer};

}  // namespace pedigree
