// A goal as the search sees it: the patterns to start from, and when a pattern makes the goal hold.
#pragma once

#include <functional>
#include <vector>

#include "prover/search/clock.h"

namespace pedigree::search {

// What a search looks for.
enum class Quarry : std::uint8_t {
  Witness,  // any execution that reaches the goal
  Attack,   // one in which it fails; no cause is asked to be a claim's own (see injectivity.h)
  Proof,    // that no pattern is left; it gives up at the first one that it cannot drop
};

class Claim {
 public:
  Claim() = default;
  Claim(const Claim&) = delete;
  Claim& operator=(const Claim&) = delete;
  virtual ~Claim() = default;

  // Sets up an empty pattern. False if no execution fits.
  virtual bool start(Pattern& pattern) = 0;

  // Whether a premise is left that can be true in several ways.
  [[nodiscard]] virtual bool hasOpenPremise() const { return false; }
  // Calls `explore` with the pattern in each of those ways, which add one run at most, and leaves it as it was.
  virtual void splitOnPremise(Pattern& /*pattern*/, const std::function<void()>& /*explore*/) {}

  // Whether the goal says nothing of any execution of the pattern.
  virtual bool isExcused(Pattern& /*pattern*/) { return false; }
  // Whether the goal holds in every execution of the pattern.
  virtual bool holds(Pattern& pattern) = 0;
  // If it does not: orderings that the pattern leaves open and under which it would. An attack must reverse one of
  // them. Empty if the goal fails in every order.
  virtual std::vector<Ordering> wouldHoldWith(Pattern& pattern) = 0;
  // After that: the time that has to pass for the goal to fail.
  [[nodiscard]] virtual std::vector<Delay> delays() const { return {}; }
};

}  // namespace pedigree::search
