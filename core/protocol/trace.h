// A concrete execution: who runs what, with which values, in which order. Attacks are traces.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/term/term.h"

namespace pedigree {

// A name that a trace brings in. Any other name in it is a constant of the protocol's signature.
struct Atom {
  enum class Origin : std::uint8_t { HonestAgent, DishonestAgent, Run, Attacker };

  std::string name;  // "Alice", "Eve", "Na#1"
  Origin origin = Origin::Attacker;
  std::vector<std::string> types;
  bool operator==(const Atom&) const = default;
};

// How the attacker tells two variants of a protocol apart.
struct Distinction {
  // The run that sends a message in one variant only. Without one, the attacker tests the messages that runs have sent.
  std::optional<std::size_t> silentRun;
  std::optional<std::size_t> testedRun;  // the one whose value, or a random one, the attacker is given
  bool operator==(const Distinction&) const = default;
};

struct Trace {
  struct Run {
    std::size_t role = 0;  // an index into the protocol's roles
    // Of the role's symbols: every agent and fresh value, and each variable that the steps taken have bound.
    Substitution values;
    bool operator==(const Run&) const = default;
  };

  std::vector<Atom> atoms;
  std::vector<Run> runs;
  std::vector<std::size_t> schedule;  // at each moment, the index of the run that takes its next step
  std::size_t victim = 0;             // the run that the goal is about
  std::vector<std::int64_t> clock;    // the time at each moment; empty if it stays at 0
  std::map<std::string, std::int64_t> lifetimes;
  // Where one execution does not show by itself that the goal fails: what does, in a sentence or two.
  std::string evidence;
  std::optional<Distinction> distinction;  // of an attack on privacy
  bool operator==(const Trace&) const = default;
};

// A time is an atom of the attacker's, called "@12".
std::string timeName(std::int64_t time);
std::optional<std::int64_t> timeNamed(const std::string& name);

}  // namespace pedigree
