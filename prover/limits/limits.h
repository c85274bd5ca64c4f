// When a method has to stop although it has not finished: on request, or out of time or memory.
#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <stop_token>
#include <string>

#include "core/logic/checkpoint.h"

namespace pedigree {

class Limits {
 public:
  Limits(double seconds, std::size_t megabytes, std::stop_token stop);

  // Takes about a microsecond, but now and then reads the memory in use. Once true, it stays true.
  bool areReached();
  [[nodiscard]] bool wereReached() const { return !reason_.empty(); }
  // "the time limit was reached"
  [[nodiscard]] const std::string& reason() const { return reason_; }

  // For work that has no partial result to give: it throws `Interrupted` once the limits are reached.
  [[nodiscard]] Checkpoint checkpoint() {
    return Checkpoint([this] { return areReached(); });
  }

  // Runs a method with only this part of the time that is left, so that the next method has the rest, and the memory
  // that this one has given back. False if the method was cut short.
  bool share(double part, const std::function<void()>& method);
  // Whether a method ran out of its share.
  [[nodiscard]] bool wasRationed() const { return wasRationed_; }
  // Whether the memory limit stopped any method. It is the whole process's, so other goals may be to blame.
  [[nodiscard]] bool lackedMemory() const { return lackedMemory_; }

  // For time that went to another goal.
  void excuse(double seconds) { excused_ += seconds; }
  [[nodiscard]] double secondsUsed() const;
  [[nodiscard]] double secondsLeft() const { return seconds_ - secondsUsed(); }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double seconds_;
  double excused_ = 0;
  std::size_t megabytes_;
  std::stop_token stop_;
  double nextMemoryCheck_;
  std::string reason_;
  bool wasRationed_ = false;
  bool lackedMemory_ = false;
};

}  // namespace pedigree
