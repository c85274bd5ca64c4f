// Z3 behind one question: do these premises and the theory entail this claim?
//
// Quantifiers are instantiated only by their patterns, and work is limited by Z3's own count, so a false claim is given
// up quickly and the answer does not depend on the machine's load.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "core/theory/problem.h"
#include "prover/limits/limits.h"

namespace pedigree {

struct SolverAnswer {
  bool isProved = false;
  std::vector<std::size_t> premises;  // the indices of those that the proof used
  std::vector<std::string> axioms;    // and the names of the theory's axioms
  std::uint64_t work = 0;
};

// For one thread. Z3 starts at the first question. Which proof it finds, and with how much work, depends on the
// questions that came before, so each goal has a solver of its own.
class Solver {
 public:
  Solver();
  ~Solver();
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  // The problem does not list the theory. With `axioms`, only that part of the theory is given.
  SolverAnswer ask(const Problem& problem, Limits& limits, const std::vector<std::string>* axioms = nullptr);

 private:
  class Context;
  std::unique_ptr<Context> context_;
};

}  // namespace pedigree
