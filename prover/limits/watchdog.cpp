#include "prover/limits/watchdog.h"

#include <new>
#include <system_error>
#include <utility>

namespace pedigree {

Watchdog::Watchdog(std::function<void()> interrupt) : interrupt_(std::move(interrupt)) {
  try {
    thread_ = std::jthread([this](const std::stop_token& dismissed) { patrol(dismissed); });
  } catch (const std::system_error&) {
    throw std::bad_alloc();  // There is no room for its stack.
  }
}

void Watchdog::watch(Limits& limits, const std::function<void()>& work) {
  setWatched(&limits);
  try {
    work();
  } catch (...) {
    setWatched(nullptr);
    throw;
  }
  setWatched(nullptr);
}

void Watchdog::setWatched(Limits* limits) {
  const std::scoped_lock lock(mutex_);
  watched_ = limits;
}

void Watchdog::patrol(const std::stop_token& dismissed) {
  constexpr std::chrono::milliseconds pause{5};
  std::unique_lock lock(mutex_);
  while (!sleep_.wait_for(lock, dismissed, pause, [&] { return dismissed.stop_requested(); })) {
    if (watched_ != nullptr && watched_->areReached()) interrupt_();
  }
}

}  // namespace pedigree
