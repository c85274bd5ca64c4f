// What a goal lets the attacker have of honest agents' secrets, and when that happens in a trace.
//
// More knowledge never hinders the attacker, so a trace does not record its reveals: each happens as soon as it may.
#pragma once

#include <optional>
#include <vector>

#include "core/protocol/protocol.h"
#include "core/protocol/trace.h"

namespace pedigree {

// Those of `though` and of `after keys leak`. An agreement is settled when its run reaches it, so it has no later ones.
std::vector<Reveal> revealsOf(const Goal& goal);

// An `own` secret is otherwise had by whoever has its owner's private key. A key that is revealed comes alone.
bool sparesOwnSecrets(const std::vector<Reveal>& reveals);

struct Revelation {
  std::size_t moments = 0;    // it happens once so many of the trace's steps have been taken
  std::optional<Term> value;  // with none, all long-term secrets
  bool isLater = false;       // it has waited for the victim to reach the goal, and for nothing else
};

// In the order in which they happen. The trace's runs must have their agents and fresh values.
std::vector<Revelation> revelationsIn(const Goal& goal, const Trace& trace);

}  // namespace pedigree
