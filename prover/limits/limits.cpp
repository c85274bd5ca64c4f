#include "prover/limits/limits.h"

#include <malloc.h>

#include <utility>

namespace pedigree {
namespace {

constexpr const char* outOfTime = "the time limit was reached";
constexpr double secondsBetweenMemoryChecks = 0.02;

// The heap, which is all that a method can make grow.
std::size_t megabytesInUse() {
  const struct mallinfo2 heap = mallinfo2();
  return (heap.uordblks + heap.hblkhd) >> 20U;
}

}  // namespace

Limits::Limits(double seconds, std::size_t megabytes, std::stop_token stop)
    : seconds_(seconds), megabytes_(megabytes), stop_(std::move(stop)), nextMemoryCheck_(secondsBetweenMemoryChecks) {}

double Limits::secondsUsed() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count() - excused_;
}

void Limits::share(double part, const std::function<void()>& method) {
  const double whole = std::exchange(seconds_, secondsUsed() + (part * secondsLeft()));
  method();
  seconds_ = whole;
  if (reason_ != outOfTime || secondsLeft() <= 0) return;
  reason_.clear();
  wasRationed_ = true;
}

bool Limits::areReached() {
  if (wereReached()) return true;
  const double used = secondsUsed();
  if (stop_.stop_requested()) {
    reason_ = "it was cancelled";
  } else if (used >= seconds_) {
    reason_ = outOfTime;
  } else if (used >= nextMemoryCheck_) {
    nextMemoryCheck_ = used + secondsBetweenMemoryChecks;
    if (megabytesInUse() >= megabytes_) reason_ = "the memory limit was reached";
  }
  return wereReached();
}

}  // namespace pedigree
