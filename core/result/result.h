// The one verdict type, and the evidence that comes with a verdict.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/logic/formula.h"
#include "core/protocol/trace.h"

namespace pedigree {

enum class Verdict : std::uint8_t {
  Proved,       // for any number of runs and agents, with no assumption open
  Conditional,  // follows from the listed assumptions
  Attack,       // fails; the replay checker has re-executed the trace
  Bounded,      // no attack with up to `bound` runs
  Unknown,
  Vacuous,  // no run with honest partners reaches the goal
};

enum class Method : std::uint8_t { FirstOrder, Invariant, Search, Inherited, Comparison };

// The words of the command line: "proved", "first-order".
std::string toString(Verdict verdict);
std::string toString(Method method);
std::optional<Verdict> verdictNamed(const std::string& word);
std::optional<Method> methodNamed(const std::string& word);

// One numbered step of a readable proof.
struct ProofStep {
  // An action of the drawing: one end of a message.
  struct Mark {
    std::string role;
    std::string message;  // its number
    bool operator==(const Mark&) const = default;
  };

  std::string sentence;
  std::string formula;
  std::vector<std::string> facts;  // the axioms, assumptions and lemmas behind it
  std::vector<Mark> marks;
  std::optional<Formula> claim;  // what `formula` spells, where that is a first-order formula
  bool operator==(const ProofStep&) const = default;
};

ProofStep stepClaiming(std::string sentence, Formula claim, std::vector<std::string> facts,
                       std::vector<ProofStep::Mark> marks = {});

// What a conditional proof takes on trust.
struct Assumption {
  enum class Kind : std::uint8_t {
    Stated,       // the user's axiom or assumption of this name
    Secrecy,      // the obligation's fact of this name: the attacker never learns `secret`
    OneWay,       // the function of this name is a hash
    Requirement,  // the goal of this name, which level 0 takes as given
  };

  Kind kind = Kind::Stated;
  std::string name;
  Term secret;
  bool operator==(const Assumption&) const = default;
};

std::string toString(const Assumption& assumption);  // "cr", "secret(k(A, B))", "senc is one-way"

// An execution that shows an open assumption to be false.
struct Refutation {
  std::string assumption;
  std::optional<Term> leaked;  // for a secrecy assumption, the secret in the view of the goal's role;
                               // otherwise the trace breaks the goal itself
  Trace trace;
  bool operator==(const Refutation&) const = default;
};

struct Result {
  Verdict verdict = Verdict::Unknown;
  Method method = Method::Search;
  std::string explanation;               // a sentence or two: what was tried, the bound, the step that blocks
  std::vector<std::string> assumptions;  // those left open, in words; see `assume`
  std::vector<std::string> facts;        // the names of those that a first-order proof used
  std::vector<std::string> lemmas;       // "Protocol.goal" for each theorem that it rests on
  std::vector<ProofStep> proof;
  std::optional<Trace> attack;
  std::vector<Refutation> refutations;
  std::size_t bound = 0;
  bool isInternalError = false;  // the methods contradict each other; the verdict is then unknown
  bool isInterrupted = false;    // cancelled, or out of time or memory: another try may do better, so do not store it
  std::uint64_t work = 0;        // search states and solver steps, which do not depend on the machine
  double seconds = 0;
  std::vector<std::string> scope;  // what a proof or a bound is limited to, in sentences
  std::vector<Assumption> open;
  bool operator==(const Result&) const = default;
};

// Adds it to `open` and to `assumptions`, unless it is there. The result is then conditional.
void assume(Result& result, const Assumption& assumption);

// How the explanation of an attack with a `Distinction` starts. The trace's evidence follows.
inline constexpr const char* bothVariantsExecuted = "The replay checker has executed both variants.";

}  // namespace pedigree
