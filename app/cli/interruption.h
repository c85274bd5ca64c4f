// Turns Ctrl-C into a stop request, so that what has been proved so far is still reported and stored.
#pragma once

#include <csignal>
#include <stop_token>
#include <thread>

namespace pedigree {

// Make it before any other thread starts: threads inherit the signal mask that it sets. A second Ctrl-C ends the
// process at once.
class Interruption {
 public:
  Interruption();
  Interruption(const Interruption&) = delete;
  Interruption& operator=(const Interruption&) = delete;
  ~Interruption();

  [[nodiscard]] std::stop_token token() const { return source_.get_token(); }

 private:
  void watch(const std::stop_token& finished);

  sigset_t signals_{};
  sigset_t previousMask_{};
  std::stop_source source_;
  std::jthread watcher_;
};

}  // namespace pedigree
