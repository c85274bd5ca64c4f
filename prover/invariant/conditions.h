// Conditions on the state of an execution as formulas about a compiled protocol. Like them, these stay true.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "prover/invariant/compile.h"

namespace pedigree {

// A run that has taken so many steps. Its variables are its role's, with the suffix appended.
struct NamedRun {
  std::size_t role = 0;
  std::size_t steps = 0;
  std::string suffix;
};

// A condition has no negation, so a part that the system has no words for can be taken as true in a premise and as
// false in a conclusion.
enum class Use : std::uint8_t {
  Premise,
  Conclusion,
  ConclusionAboutThePast,  // what it has the attacker know, it knew earlier, and `pub` does not say when
};

// A run whose variables differ from those of `last` and of the runs that were named before that.
NamedRun runAfter(const NamedRun& last, std::size_t role, std::size_t steps);

// A formula of the run's role, said of that run.
Formula saidOf(const CompiledProtocol& compiled, const NamedRun& run, const Formula& formula);
Formula historyOf(const CompiledProtocol& compiled, const NamedRun& run);
// What follows if the two are not the same run.
Formula areDifferent(const CompiledProtocol& compiled, const NamedRun& one, const NamedRun& other);

Formula formulaOf(const CompiledProtocol& compiled, const Condition& condition, const std::vector<NamedRun>& scope,
                  Use use);

}  // namespace pedigree
