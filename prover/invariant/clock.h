// What a step that reads the clock or a replay cache says, in the words of resources/theories/messages.pdg.
//
// A role with such a step has one more variable, which stands for the run itself and is in no message.
#pragma once

#include <optional>

#include "core/protocol/protocol.h"
#include "core/protocol/transitions.h"

namespace pedigree {

// The variable for a run of the role, if it has one.
std::optional<std::string> runVariableOf(const Protocol& protocol, const Role& role);

// The time at which the run takes the step with this index.
Term timeOf(const Term& run, std::size_t step);

// Less than the lifetime passes from `first` to `second`.
Formula isWithin(const Term& first, const std::string& lifetime, const Term& second);

// The clock has reached the time plus the lifetime.
Formula hasExpired(const Term& time, const std::string& lifetime);
bool isExpiry(const Formula& formula);

// What is true when a run takes the step with this index, and stays so. `term` and `agent` are in the system's words.
Formula lastingFactsOf(const Protocol& protocol, const Role& role, std::size_t index, const Term& term,
                       const Term& agent);

// How the step's values order it among the steps of other runs. `transition` is the step's, with its variables.
Formula orderByValues(const Protocol& protocol, const Role& role, std::size_t index, const Transition& transition);

}  // namespace pedigree
