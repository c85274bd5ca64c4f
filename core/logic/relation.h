// The atoms of the logic of bundles (Jacobs and Hasuo, "Semantics and Logic for Security Protocols",
// sections 5.1, 7.2).
//
// They are atoms of the one formula type. Those that are written between their arguments have spaces around their
// predicate, so that no user's predicate is taken for one.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/logic/formula.h"

namespace pedigree {

enum class Relation : std::uint8_t {
  // True at a stage. The first term is the agent.
  SaysNew,     // A says new n: this is the first send of a value that A has made
  Sends,       // A sends m
  Receives,    // A receives m
  Originates,  // A originates m: m is a part of what A sends, and of nothing that it has received
  Says,        // A says m: m is a part of what A sends, and A can build it
  Releases,    // releases(A, n, Keys): what A sends exposes n, and nothing that it has received does
  Sees,        // A sees m: A has received m, and first possesses it now
  Possesses,   // A possesses m
  // True at a stage.
  Secret,  // m is secret among A, B: these possess it, and nobody else does
  // The same at all stages.
  Among,     // X is among A, B
  Honest,    // A is honest
  Before,    // i < j
  NotAfter,  // i <= j
  Part,      // part(x, m), and the next two: see core/protocol/bundle/parts.h
  Exposed,   // exposed(n, Keys, m)
  Owners,    // owners(Keys, Agents)
};

// In a goal, this name stands for any dishonest agent.
inline constexpr const char* attackerName = "attacker";

Formula atom(Relation relation, std::vector<Term> terms);
// Nothing unless the formula is such an atom.
std::optional<Relation> relationOf(const Formula& formula);
// "says new".
std::string toString(Relation relation);

bool dependsOnStage(Relation relation);
// Whether it can be true only at a stage at which its agent sends or receives.
bool isEvent(Relation relation);
// The others are written as predicates, and are for the theory in resources/theories/bundles.pdg.
bool isInfix(Relation relation);

// Whether the formula has anything that only a goal may have.
bool speaksOfBundles(const Formula& formula);

}  // namespace pedigree
