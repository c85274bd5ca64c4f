// A condition on the state of an execution: which runs there are, what they hold, and what the attacker knows.
//
// It has no negation, so once it is true it stays true. Guards and all goals about traces are made of these.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "core/term/term.h"

namespace pedigree {

struct Condition {
  enum class Kind : std::uint8_t {
    All,        // of `parts`
    Any,        // of `parts`
    SomeRun,    // of `role` has taken `steps` steps and meets the one part
    Equal,      // two terms
    Dishonest,  // one term, an agent
    Known,      // one term, which the attacker can derive
    Within,     // two steps: less than `lifetime` passes from the first to the second. Only in a conclusion.
    Before,     // two steps: the first is earlier, or they are the same. Only in a conclusion.
    Honest,     // one term, an agent
    // The rest are only in a conclusion.
    Earlier,      // two steps: the first is earlier
    Different,    // two runs
    SomeSend,     // two terms: a run of the agent, in any role, has sent a message that fits the pattern and meets the
    SomeReceive,  // one part. A name that the run of the pattern lacks is a wildcard, with one value in that part.
  };

  // A term or a step of a run. Run 0 is the one that the guard or goal is about; the others are numbered as they come
  // into scope.
  struct Operand {
    std::size_t run = 0;
    Term term;
    std::size_t step = 0;
  };
  // As the step of a run that SomeSend or SomeReceive has brought into scope: that send or receive.
  static constexpr std::size_t theAction = SIZE_MAX;

  Kind kind = Kind::All;
  std::vector<Condition> parts;
  std::vector<Operand> operands;
  std::size_t role = 0;
  std::size_t steps = 0;
  std::string lifetime;

  static Condition all(std::vector<Condition> parts);
  static Condition any(std::vector<Condition> parts);
  static Condition someRun(std::size_t role, std::size_t steps, Condition body);
  static Condition someSend(Operand agent, Operand pattern, Condition body);
  static Condition someReceive(Operand agent, Operand pattern, Condition body);
  static Condition equal(Operand one, Operand other);
  static Condition dishonest(Operand agent);
  static Condition honest(Operand agent);
  static Condition before(Operand first, Operand second);
  static Condition earlier(Operand first, Operand second);
  static Condition different(std::size_t one, std::size_t other);
  static Condition known(Operand value);
  static Condition within(Operand first, Operand second, std::string lifetime);
};

// Whether it brings one more run into scope.
bool isQuantifier(const Condition& condition);

// Exact, and not meant for users.
std::string toString(const Condition& condition);

}  // namespace pedigree
