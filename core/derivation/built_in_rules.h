// Composition, gluing and binding. Each throws DerivationError, with the reason, where it does not apply.
#pragma once

#include "core/derivation/drawing.h"

namespace pedigree {

// One after another.
Drawing composeInSequence(const std::vector<Drawing>& parents);
// In turns: the first message of each, then the second of each.
Drawing composeInParallel(const std::vector<Drawing>& parents);
// Neighbouring messages with the same sender and recipient become one, with plain values in front.
Drawing glue(const Drawing& parent);
// The message that first carries `value` also gets it into each keyed term that its sender builds there.
Drawing bindValue(const Drawing& parent, const Term& value);

}  // namespace pedigree
