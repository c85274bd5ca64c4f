// The truth of a closed formula in one bundle.
//
// One bundle cannot show that an agent knows something, nor can a finite list of terms stand for all of them. So the
// answer is true, false or open, and only a formula that is false here has been refuted.
#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "core/protocol/bundle/bundle.h"

namespace pedigree {

struct Evaluation {
  enum class Value : std::uint8_t { False, Open, True };

  Value value = Value::Open;
  // If it is false: the values of its universal variables for which it is. A stage is a text with its number.
  std::vector<std::pair<std::string, Term>> instance;
};

Evaluation evaluate(const Formula& closed, const Signature& signature, std::vector<Atom> atoms,
                    std::vector<Stage> stages);

// Of a goal's formula in a trace, with the premises about knowledge read as `asTold` does (normal_form.h).
Evaluation evaluate(const Proposition& goal, const Protocol& protocol, const Trace& trace);

// "A = Alice, Na = Na#1 and i = 2".
std::string instanceInWords(const Evaluation& evaluation);

}  // namespace pedigree
