// The one interface of the methods: what a method is given, what it supports and what it answers.
//
// A method never calls another. What it needs of one, it asks for as a lemma or a sub-goal, and the scheduler
// (prover/schedule/schedule.h) picks who answers.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "core/protocol/features.h"
#include "prover/limits/limits.h"
#include "prover/method/options.h"

namespace pedigree {

class Solver;

// Narrows the user's options for a sub-goal. It is unknown if they rule out the method.
struct Effort {
  std::optional<Method> method;
  std::optional<std::size_t> maxRuns;
};

// A look for an attack with this many runs takes a fraction of a proof's time.
inline constexpr Effort quickSearch{Method::Search, 3};

struct Attempt {
  using SharedWork = Result (*)(const Attempt&);

  const Protocol& protocol;
  const Goal& goal;
  Features features;  // of the protocol and the options
  const ProveOptions& options;
  Limits& limits;
  Solver& solver;

  // An ancestor, or null.
  std::function<const Protocol*(const std::string& name)> protocolNamed;
  // The result of an ancestor's goal or of an earlier lemma, proved now if need be. Its time does not count here.
  std::function<Result(const Protocol&, std::size_t goal)> resultOf;
  // A further goal of the same protocol, within this attempt's limits. Nothing asks whether a run can reach it.
  std::function<Result(const Attempt&, const Goal&, Effort)> subgoal;
  // Work that is the same for all goals of the protocol, and is done once under this name. It can ask for nothing.
  std::function<Result(const std::string& name, SharedWork)> shared;
};

struct Answer {
  enum class Kind : std::uint8_t {
    NotApplicable,
    Proof,  // perhaps from assumptions, or of a goal that says nothing
    Attack,
    Open,  // perhaps with a bound
  };

  std::optional<Result> result;  // nothing if the method does not apply
  // A sentence on where the method got stuck. It may cost time, so it is asked for only if the goal stays open.
  std::function<std::string()> diagnosis;
};

Answer::Kind kindOf(const Answer& answer);

struct ProofMethod {
  Method name;  // what `--method` calls it
  // It is never given a protocol, a goal or options with any other feature.
  Features supported;
  Answer (*answer)(const Attempt&);
  // A sentence on a feature that it does not support; null if there is nothing to say.
  std::string (*whyNot)(Feature) = nullptr;
};

inline bool holds(const Result& result) {
  return result.verdict == Verdict::Proved || result.verdict == Verdict::Conditional;
}

// For a method that often has nothing to go on: it does not apply unless the result says something.
Answer unlessSilent(Result result);

// Notes that `result` rests on a theorem, and so on all that the theorem rests on. It is then no better than that.
void restOn(Result& result, const Protocol& protocol, const Goal& goal, const Result& theorem);

}  // namespace pedigree
