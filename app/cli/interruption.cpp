#include "app/cli/interruption.h"

#include <pthread.h>

#include <cstdlib>

#include "app/cli/exit_status.h"

namespace pedigree {

// A stop request runs callbacks, which a signal handler may not do, so a thread waits for the signal instead.
Interruption::Interruption() {
  sigemptyset(&signals_);
  sigaddset(&signals_, SIGINT);
  pthread_sigmask(SIG_BLOCK, &signals_, &previousMask_);
  watcher_ = std::jthread([this](const std::stop_token& finished) { watch(finished); });
}

Interruption::~Interruption() {
  watcher_.request_stop();
  pthread_kill(watcher_.native_handle(), SIGINT);
  watcher_.join();
  pthread_sigmask(SIG_SETMASK, &previousMask_, nullptr);
}

void Interruption::watch(const std::stop_token& finished) {
  int received = 0;
  while (sigwait(&signals_, &received) == 0 && !finished.stop_requested()) {
    if (!source_.request_stop()) std::_Exit(exitOther);
  }
}

}  // namespace pedigree
