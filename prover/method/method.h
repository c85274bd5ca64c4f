// All that the methods need in order to try one goal.
#pragma once

#include <functional>

#include "prover/schedule/prove.h"
#include "prover/smt/solver.h"

namespace pedigree {

struct Attempt {
  const Library& library;
  const Protocol& protocol;
  const Goal& goal;
  const ProveOptions& options;
  Limits& limits;
  Solver& solver;
  // The result of an ancestor's goal or of an earlier lemma, proved now if need be. Its time does not count here.
  std::function<Result(const Protocol&, std::size_t goal)> resultOf;
  // Whether the protocol's secrecy invariant holds (by_invariant.h). All its goals share the answer.
  std::function<Result()> invariant;
};

inline bool holds(const Result& result) {
  return result.verdict == Verdict::Proved || result.verdict == Verdict::Conditional;
}

// Notes that `result` rests on a theorem, and so on all that the theorem rests on. It is then no better than that.
void restOn(Result& result, const Protocol& protocol, const Goal& goal, const Result& theorem);

}  // namespace pedigree
