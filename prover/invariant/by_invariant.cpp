#include "prover/invariant/by_invariant.h"

#include <algorithm>
#include <array>

#include "core/text/wording.h"
#include "prover/invariant/claims.h"
#include "prover/invariant/guesses.h"
#include "prover/invariant/invariant.h"
#include "prover/smt/proof.h"

namespace pedigree {
namespace {

// Most proofs go back through few messages, and on a false claim each further one multiplies the work.
constexpr std::array depths{2U, 4U, 7U};

constexpr const char* contradictory = "The axioms are contradictory, so they prove nothing.";
constexpr const char* unfinished = "The invariant method did not finish.";
constexpr const char* otherKindOfGoal =
    "The invariant method does not take this kind of goal. It records neither the order of sends and receives nor "
    "long-term keys that leak.";

class InvariantProver {
 public:
  InvariantProver(const Attempt& attempt, const TransitionSystem& system, const std::vector<Formula>& goals)
      : invariant_(invariantOf(system, goals, attempt.limits.checkpoint())),
        checkpoint_(attempt.limits.checkpoint()),
        words_{.declarations = invariant_.declarations},
        reasoner_(words_, attempt.solver, attempt.limits) {}

  [[nodiscard]] const Invariant& invariant() const { return invariant_; }
  [[nodiscard]] std::uint64_t work() const { return reasoner_.work(); }

  std::optional<Proof> prove(const Formula& claim, unsigned deepest = depths.back()) {
    for (const unsigned depth : depths) {
      words_.depth = depth;
      if (depth > deepest) break;
      if (std::optional<Proof> proof = reasoner_.prove(claim, invariant_.lemmas, &treeAxioms())) return proof;
      checkpoint_.pass();  // A question that was cut short has not failed.
    }
    return std::nullopt;
  }

 private:
  Invariant invariant_;
  Checkpoint checkpoint_;
  Obligation words_;
  Reasoner reasoner_;
};

Result unknown(std::string explanation) {
  return {.method = Method::Invariant, .explanation = std::move(explanation)};
}

Result establish(const Attempt& attempt, const TransitionSystem& system) {
  InvariantProver prover(attempt, system, {});
  Result result{.verdict = Verdict::Proved, .method = Method::Invariant};
  std::vector<Formula> all;
  for (const Invariant::Duty& duty : prover.invariant().obligations) all.push_back(duty.formula);
  // One question for all is quicker. Asking one by one names the obligation that fails.
  const bool areAllProved = all.empty() || prover.prove(conjunction(all), depths.front());
  for (const Invariant::Duty& duty : prover.invariant().obligations) {
    if (areAllProved || prover.prove(duty.formula)) continue;
    result = unknown("The secrecy invariant fails at the obligation " + duty.wording + ". " + duty.risk);
    break;
  }
  if (holds(result) && prover.prove(disjunction({}), depths.front())) result = unknown(contradictory);
  result.proof.push_back(
      {"The invariant is that all that the attacker has (pub) is ok." +
           std::string(system.hasAgents ? " A#2(...) says that a run of A with these values has taken two steps." : ""),
       "",
       {"invariant"},
       {}});
  for (const Fact& lemma : prover.invariant().lemmas) {
    if (lemma.kind != Fact::Kind::Lemma || lemma.meaning.empty()) continue;
    result.proof.push_back(stepClaiming(lemma.meaning, lemma.formula, {lemma.name}));
  }
  if (holds(result)) {
    const std::string kept = "Every step keeps the invariant: Z3 has proved " + counted(all.size(), "obligation") + ".";
    result.proof.push_back(all.empty() ? ProofStep{kept, "", {"invariant"}}
                                       : stepClaiming(kept, conjunction(all), {"invariant"}));
  }
  result.work = prover.work();
  return result;
}

// The largest set of guesses that, taken together, follow from their guards. Those about values serve only to mend an
// invariant that fails.
std::vector<std::string> tenableGuesses(const Attempt& attempt, const TransitionSystem& plain, bool needsMending) {
  const Checkpoint checkpoint = attempt.limits.checkpoint();
  std::vector<std::string> guesses = needsMending ? guessesAboutValues(plain, checkpoint) : std::vector<std::string>{};
  // These go from a message to its key's maker, to the key's leak and back to the maker, which takes more depth.
  const std::vector<std::string> deep = guessesAtChecks(plain, checkpoint);
  guesses.insert(guesses.end(), deep.begin(), deep.end());
  for (std::size_t dropped = 1; dropped > 0 && !guesses.empty();) {
    InvariantProver prover(attempt, withGuesses(plain, guesses, checkpoint), {});
    const std::vector<Invariant::Duty>& duties = prover.invariant().obligations;
    dropped = std::erase_if(guesses, [&](const std::string& guess) {
      const unsigned deepest = std::ranges::count(deep, guess) > 0 ? depths[1] : depths.front();
      return !prover.prove(std::ranges::find(duties, guess, &Invariant::Duty::wording)->formula, deepest);
    });
  }
  return guesses;
}

// For a goal "premise => conclusion": that the premise never holds.
std::optional<Formula> neverApplies(const Formula& goal) {
  const Formula& body = goal.kind == Formula::Kind::Forall ? goal.parts.front() : goal;
  if (body.kind != Formula::Kind::Implies || body.parts.back() == disjunction({})) return std::nullopt;
  return forall(goal.variables, negation(body.parts.front()));
}

// A system that is given as such has no roles to run, so all that can be said of reachability comes from the prover.
std::optional<Result> whyItSaysNothing(InvariantProver& prover, const Formula& goal) {
  if (prover.prove(absurdityAbout(goal), depths.front())) return unknown(contradictory);
  const std::optional<Formula> never = neverApplies(goal);
  if (!never || !prover.prove(*never, depths[1])) return std::nullopt;
  return Result{.verdict = Verdict::Vacuous,
                .method = Method::Invariant,
                .explanation = "The invariant shows that the premise of this goal never holds."};
}

// It adds to `result`, which has established the invariant and any earlier claims of the same goal.
Result proveClaim(const Attempt& attempt, const TransitionSystem& system, const Claim& claim, Result result) {
  if (!holds(result)) return result;
  InvariantProver prover(attempt, system, {claim.formula});
  const std::optional<Proof> proof = prover.prove(claim.formula);
  if (!proof) {
    result.verdict = Verdict::Unknown;
    result.facts.clear();
    result.explanation = "The secrecy invariant holds, but the prover cannot get " + claim.wording + " from it.";
  } else if (std::optional<Result> empty = system.hasAgents ? std::nullopt : whyItSaysNothing(prover, claim.formula)) {
    return *empty;
  } else {
    result.explanation = "It follows from the secrecy invariant, all of whose obligations Z3 has proved.";
    const std::vector<std::string> used = namesUsedBy(*proof);
    for (const std::string& fact : used) {
      if (std::ranges::count(result.facts, fact) == 0) result.facts.push_back(fact);
    }
    result.proof.push_back(stepClaiming("The invariant gives " + claim.wording + ".", claim.formula, used));
  }
  result.work += prover.work();
  return result;
}

Result unlessInterrupted(const std::function<Result()>& method) {
  try {
    return method();
  } catch (const Interrupted&) {
    return unknown(unfinished);
  }
}

Result establishWithGuesses(const Attempt& attempt) {
  if (attempt.protocol.transitions) return establish(attempt, *attempt.protocol.transitions);
  const CompiledProtocol compiled(attempt.protocol, attempt.limits.checkpoint());
  Result plain = establish(attempt, compiled.system());
  const std::vector<std::string> guesses = tenableGuesses(attempt, compiled.system(), !holds(plain));
  if (guesses.empty()) return plain;
  Result labelled = establish(attempt, withGuesses(compiled.system(), guesses, attempt.limits.checkpoint()));
  labelled.facts = guesses;
  labelled.work += plain.work;
  return holds(labelled) ? labelled : plain;
}

// Proved if every obligation of the protocol's invariant is; otherwise unknown, with the step at which a value may
// leak. Its facts are the guessed labels that it needs.
Result sharedInvariant(const Attempt& attempt) {
  return attempt.shared(
      "invariant", [](const Attempt& apart) { return unlessInterrupted([&] { return establishWithGuesses(apart); }); });
}

Result proveClaims(const Attempt& attempt, const TransitionSystem& system, const std::vector<Claim>& claims) {
  Result result = sharedInvariant(attempt);
  result.facts.clear();
  for (const Claim& claim : claims) result = proveClaim(attempt, system, claim, std::move(result));
  return result;
}

Result proveGoal(const Attempt& attempt) {
  const Protocol& protocol = attempt.protocol;
  if (protocol.transitions)
    return proveClaims(attempt, *protocol.transitions, {Claim{std::get<Conjecture>(attempt.goal.property).formula}});
  const CompiledProtocol compiled(protocol, attempt.limits.checkpoint());
  const std::vector<Claim> claims = claimsOf(compiled, protocol, attempt.goal);
  if (claims.empty()) return unknown(otherKindOfGoal);
  return proveClaims(
      attempt, withGuesses(compiled.system(), sharedInvariant(attempt).facts, attempt.limits.checkpoint()), claims);
}

constexpr Features supported() {
  using enum Feature;
  return {Transitions,
          Guards,
          Channels,
          Leaks,
          Timestamps,
          UnseenValues,
          ReplayCaches,
          Marks,
          ForgottenAgents,
          OwnSecrets,
          DeclaredInverses,
          CompromisedTerms,
          LimitedRuns,
          PartialHonesty,
          Excuses,
          SecrecyGoal,
          AgreementGoal,
          AlivenessGoal,
          SynchronisationGoal,
          CommitmentGoal,
          CorrespondenceGoal,
          ConjectureGoal};
}

std::string whyNot(Feature feature) {
  if (feature == Feature::LeakingKeys || isKindOfGoal(feature)) return otherKindOfGoal;
  return "The invariant method cannot reason about " + toString(feature) + ".";
}

Answer answer(const Attempt& attempt) {
  return {unlessInterrupted([&] { return proveGoal(attempt); })};
}

}  // namespace

constexpr ProofMethod invariantMethod{Method::Invariant, supported(), answer, whyNot};

}  // namespace pedigree
