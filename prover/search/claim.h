// A goal as the search sees it: the pattern to start from, and when a pattern makes the goal hold.
#pragma once

#include <utility>
#include <vector>

#include "prover/search/truth.h"

namespace pedigree::search {

// What a search looks for.
enum class Quarry : std::uint8_t {
  Witness,  // any execution that reaches the goal
  Attack,   // one in which it fails; an injective agreement counts as a plain one
  Twins,    // one in which two runs claim an agreement on one value, and fewer than two partners have it
};

class Claim {
 public:
  using Ordering = std::pair<Index, Index>;  // the first vertex comes before the second

  // Adds the goal's terms to the model.
  Claim(Model& model, const Goal& goal, Quarry quarry);

  // Sets up an empty pattern. Each step that the search adds later comes before a claim, unless the goal is a secret.
  bool start(Pattern& pattern);
  [[nodiscard]] Index leak() const { return leak_; }

  // Whether the goal says nothing of any execution of the pattern.
  bool isExcused(Pattern& pattern) const;
  // Whether the goal holds in every execution of the pattern.
  bool holds(Pattern& pattern);
  // If it does not: orderings that the pattern leaves open and under which it would. An attack must reverse one of
  // them. Empty if the goal fails in every order.
  std::vector<Ordering> wouldHoldWith(Pattern& pattern);
  // After that: the time that has to pass for the goal to fail.
  [[nodiscard]] const std::vector<Delay>& delays() const { return delays_; }

 private:
  enum class Mode : std::uint8_t { Forced, Possible };

  bool startVictim(Pattern& pattern);
  bool startPremise(Pattern& pattern, const Correspondence& correspondence);
  bool check(Pattern& pattern);
  bool check(Pattern& pattern, const Agreement& agreement) const;
  bool check(Pattern& pattern, const Aliveness& aliveness) const;
  bool check(Pattern& pattern, const Commitment& commitment) const;
  bool place(Pattern& pattern, const Authenticity& authenticity, std::size_t next);
  bool link(Pattern& pattern, const Synchronisation& synchronisation, std::size_t next);
  bool allows(Pattern& pattern, Ordering ordering);

  const Goal& goal_;
  Quarry quarry_;
  std::vector<Index> terms_;  // the property's terms, compiled
  Index leak_ = none;
  std::vector<Index> honest_;
  Test unless_;
  Test premise_;
  Test conclusion_;
  Scope scope_{0};
  Index moment_ = none;  // at which the attacker learns the value of a correspondence
  std::vector<Delay> delays_;
  Mode mode_ = Mode::Forced;
  std::vector<Index> chosen_;  // the vertex of each action, or the run of each role
  std::vector<Ordering> open_;
};

}  // namespace pedigree::search
