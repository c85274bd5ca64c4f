#include "prover/limits/limits.h"

#include <malloc.h>

#include <utility>

namespace pedigree {
namespace {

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

bool Limits::areReached() {
  if (wereReached()) return true;
  const double used = secondsUsed();
  if (stop_.stop_requested()) {
    reason_ = "it was cancelled";
  } else if (used >= seconds_) {
    reason_ = "the time limit was reached";
  } else if (used >= nextMemoryCheck_) {
    nextMemoryCheck_ = used + secondsBetweenMemoryChecks;
    if (megabytesInUse() >= megabytes_) reason_ = "the memory limit was reached";
  }
  return wereReached();
}

}  // namespace pedigree
