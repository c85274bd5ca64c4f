// How work on formulas, which can be long, is stopped from outside.
#pragma once

#include <functional>
#include <utility>

namespace pedigree {

// Thrown out of work that was told to stop. Nothing of that work is left.
struct Interrupted {};

// Work passes its checkpoint at least once for each fact, lemma or transition that it makes.
class Checkpoint {
 public:
  Checkpoint() = default;  // never stops anything
  explicit Checkpoint(std::function<bool()> mustStop) : mustStop_(std::move(mustStop)) {}

  void pass() const {
    if (mustStop_ && mustStop_()) throw Interrupted{};
  }

 private:
  std::function<bool()> mustStop_;
};

}  // namespace pedigree
