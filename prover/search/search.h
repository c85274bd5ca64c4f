// Backward search over partial runs, as in strand spaces (Song, Berezin and Perrig, "Athena"; Cremers, "Unbounded
// Verification, Falsification, and Characterization of Security Protocols by Pattern Refinement").
//
// It starts from the goal's run and splits on how the attacker knows each term that a run receives. A pattern in which
// the goal holds is dropped; one with every need met is an execution; and if no pattern is left, there is none.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "core/protocol/trace.h"
#include "prover/limits/limits.h"
#include "prover/search/claim.h"
#include "prover/search/secret.h"

namespace pedigree::search {

// Up to so many runs, the search has no budget but the time limit.
inline constexpr Index usualRuns = 5;

struct Options {
  std::optional<std::size_t> maxRuns;  // without it: five runs, and then more while the patterns stay few
  bool untyped = false;
  std::vector<Secret> secrets;
  std::size_t furtherRuns = 0;  // to add to those five
  // Where one replay does not settle whether a trace is what the caller is after: why it is not, or nothing.
  std::function<std::optional<std::string>(const Trace&)> checker;
};

struct Finding {
  std::optional<Trace> trace;  // accepted by the replay checker; none has fewer runs, unless a limit was reached
  bool isExhaustive = false;   // there is no such execution, with any number of runs
  bool goalEverHeld = false;   // some pattern was dropped because the goal holds in it
  std::size_t bound = 0;       // there is none with this many runs or fewer
  std::string doubt;           // why finding nothing shows nothing; then `bound` is 0
  std::uint64_t patterns = 0;
};

Finding find(const Protocol& protocol, const Goal& goal, Quarry quarry, const Options& options, Limits& limits);

// The same for a claim of the caller's, which adds its terms to the model. The goal is what the replay checker judges.
using ClaimMaker = std::function<std::unique_ptr<Claim>(Model&)>;
Finding find(const Protocol& protocol, const Goal& goal, const ClaimMaker& makeClaim, Quarry quarry,
             const Options& options, Limits& limits);

}  // namespace pedigree::search
