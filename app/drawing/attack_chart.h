// The chart of an attack, in the style of a desired run: one lifeline for each run, and one for the attacker.
#pragma once

#include <cstddef>
#include <cstdint>

#include "app/drawing/sequence.h"
#include "core/result/story.h"

namespace pedigree::gui {

// The number of an event or of a step, in a circle.
Picture numberBadge(std::size_t number, Ink ink);

// One row for each event. Those from `shown` on are drawn faintly, so that an attack can be stepped through.
SequenceChart drawAttack(const Story& story, std::size_t shown = SIZE_MAX);

// The chart under its title, with the numbered sentences beside it.
Picture drawAttackWithSentences(const Story& story);

}  // namespace pedigree::gui
