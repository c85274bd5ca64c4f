#include "prover/limits/limits.h"

#include <malloc.h>

#include <algorithm>
#include <utility>

namespace pedigree {
namespace {

constexpr const char* outOfTime = "the time limit was reached";
constexpr const char* outOfMemory = "the memory limit was reached";
constexpr double secondsBetweenMemoryChecks = 0.005;
// Measuring a heap with many holes is slow, and may take no more than this part of the time.
constexpr double shareOfMemoryChecks = 0.1;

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

bool Limits::share(double part, const std::function<void()>& method) {
  const double whole = std::exchange(seconds_, secondsUsed() + (part * secondsLeft()));
  try {
    method();
  } catch (const Interrupted&) {  // NOLINT(bugprone-empty-catch): `reason_` says why.
  }
  seconds_ = whole;
  if (!wereReached()) return true;
  const bool mayGoOn = reason_ == outOfTime || (reason_ == outOfMemory && megabytesInUse() < megabytes_);
  if (mayGoOn && secondsLeft() > 0) {
    reason_.clear();
    wasRationed_ = true;
  }
  return false;
}

bool Limits::areReached() {
  if (wereReached()) return true;
  const double used = secondsUsed();
  if (stop_.stop_requested()) {
    reason_ = "it was cancelled";
  } else if (used >= seconds_) {
    reason_ = outOfTime;
  } else if (used >= nextMemoryCheck_) {
    if (megabytesInUse() >= megabytes_) {
      reason_ = outOfMemory;
      lackedMemory_ = true;
    }
    nextMemoryCheck_ = used + std::clamp((secondsUsed() - used) / shareOfMemoryChecks, secondsBetweenMemoryChecks,
                                         10 * secondsBetweenMemoryChecks);
  }
  return wereReached();
}

}  // namespace pedigree
