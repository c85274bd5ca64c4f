// Enforces limits on work that cannot ask for them itself, but can be interrupted from another thread.
#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

#include "prover/limits/limits.h"

namespace pedigree {

class Watchdog {
 public:
  // Once a limit is reached, `interrupt` is called again and again, since the work may miss an early call.
  explicit Watchdog(std::function<void()> interrupt);

  // The limits belong to the watchdog's thread meanwhile, so `work` must not touch them.
  void watch(Limits& limits, const std::function<void()>& work);

 private:
  void patrol(const std::stop_token& dismissed);
  void setWatched(Limits* limits);

  std::function<void()> interrupt_;
  std::mutex mutex_;
  std::condition_variable_any sleep_;
  Limits* watched_ = nullptr;
  std::jthread thread_;  // last, so that it ends first
};

}  // namespace pedigree
