#include "prover/schedule/prove.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <mutex>
#include <thread>

#include "core/derivation/digest.h"
#include "core/theory/theory.h"
#include "prover/schedule/by_invariant.h"
#include "prover/schedule/reach.h"
#include "prover/schedule/verdict.h"

namespace pedigree {
namespace {

// Raise it with any change that can alter a result, so that stored ones are proved again.
constexpr int proverVersion = 6;

// Computes each value once. A thread that asks for one in the making waits for it; since a goal rests only on its
// ancestors and on earlier lemmas, no two wait for each other.
template <typename Key>
class Memo {
 public:
  Result get(const Key& key, const std::function<Result()>& compute) {
    std::promise<Result> promise;
    std::unique_lock lock(mutex_);
    const auto [entry, isNew] = results_.try_emplace(key, promise.get_future());
    const std::shared_future<Result> future = entry->second;
    lock.unlock();
    if (isNew) promise.set_value(guarded(compute));
    return future.get();
  }

 private:
  static Result guarded(const std::function<Result()>& compute) {
    try {
      return compute();
    } catch (const std::bad_alloc&) {
      return {.explanation = "The machine ran out of memory.", .isInterrupted = true};
    } catch (const std::exception& error) {
      return {.explanation = std::string("Internal error: ") + error.what(), .isInternalError = true};
    }
  }

  std::mutex mutex_;
  std::map<Key, std::shared_future<Result>> results_;
};

// A proof or an attack stands even if a limit was reached afterwards.
void noteInterruption(Result& result, const std::string& reason) {
  if (reason.empty() || result.verdict == Verdict::Proved || result.verdict == Verdict::Attack) return;
  result.isInterrupted = true;
  result.explanation += (result.explanation.empty() ? "" : " ") + ("Proving stopped early: " + reason + ".");
}

class Session {
 public:
  Session(const Library& library, const ProveOptions& options, const StoredResults& stored, std::stop_token stop)
      : library_(library), options_(options), stored_(stored), stop_(std::move(stop)) {}

  Result resultOf(Task task, Solver& solver) {
    return results_.get(task, [&] {
      const auto found = stored_.empty() ? stored_.end() : stored_.find(fingerprint(library_, task, options_));
      return found != stored_.end() ? found->second : compute(task, solver);
    });
  }

 private:
  Result compute(Task task, Solver& solver) {
    if (stop_.stop_requested()) return {.explanation = "Proving was cancelled.", .isInterrupted = true};
    Limits limits(options_.timeLimit, options_.memoryLimit, stop_);
    bool lacksTheorem = false;
    const auto waitFor = [&](const std::function<Result()>& get) {
      const double before = limits.secondsUsed();
      Result result = get();
      limits.excuse(limits.secondsUsed() - before);
      lacksTheorem = lacksTheorem || result.isInterrupted;
      return result;
    };
    const auto theorem = [&](const Protocol& owner, std::size_t goal) {
      return waitFor(
          [&] { return resultOf({static_cast<std::size_t>(&owner - library_.protocols.data()), goal}, solver); });
    };
    const Protocol& protocol = library_.protocols[task.protocol];
    Attempt attempt{library_, protocol, protocol.goals[task.goal], options_, limits, solver, theorem, {}};
    attempt.invariant = [&] {
      return waitFor([&] { return invariants_.get(task.protocol, apart(attempt, establishInvariant)); });
    };
    const auto reach = [&] {
      return reaches_.get({task.protocol, attempt.goal.role, attempt.goal.steps}, apart(attempt, reachability));
    };
    Result result = decide(attempt, [&] { return waitFor(reach); });
    const char* lesser = lacksTheorem           ? "a goal that it rests on was cut short"
                         : limits.wasRationed() ? "Z3 ran out of time"
                                                : "";
    noteInterruption(result, limits.wereReached() ? limits.reason() : lesser);
    result.seconds = limits.secondsUsed();
    return result;
  }

  // What several goals share has limits of its own.
  [[nodiscard]] std::function<Result()> apart(const Attempt& attempt, Result (*method)(const Attempt&)) const {
    return [this, &attempt, method] {
      Limits limits(options_.timeLimit, options_.memoryLimit, stop_);
      Result result = method({library_, attempt.protocol, attempt.goal, options_, limits, attempt.solver, {}, {}});
      result.isInterrupted = limits.wereReached();
      return result;
    };
  }

  const Library& library_;
  const ProveOptions& options_;
  const StoredResults& stored_;
  std::stop_token stop_;
  Memo<Task> results_;
  Memo<std::size_t> invariants_;
  Memo<std::tuple<std::size_t, std::size_t, std::size_t>> reaches_;
};

}  // namespace

std::string fingerprint(const Library& library, Task task, const ProveOptions& options) {
  static const std::string theoryHash = hashOf(theoryText());
  const Protocol& protocol = library.protocols[task.protocol];
  return hashOf(fmt::format("{} {} {} {} {} {} {}", proverVersion, theoryHash,
                            digestOf(protocol, protocol.goals[task.goal]),
                            options.method ? toString(*options.method) : "any", options.maxRuns.value_or(0),
                            options.untyped, options.inherit));
}

std::vector<Result> prove(const Library& library, const std::vector<Task>& tasks, const ProveOptions& options,
                          const StoredResults& stored, const ResultListener& listener, const std::stop_token& stop) {
  Session session(library, options, stored, stop);
  std::vector<Result> results(tasks.size());
  std::atomic<std::size_t> next = 0;
  std::mutex listening;
  const auto work = [&] {
    Solver solver;
    for (std::size_t i = next++; i < tasks.size(); i = next++) {
      results[i] = session.resultOf(tasks[i], solver);
      const std::scoped_lock lock(listening);
      if (listener) listener(tasks[i], results[i]);
    }
  };
  const std::size_t jobs = options.jobs > 0 ? options.jobs : std::thread::hardware_concurrency();
  std::vector<std::jthread> workers;
  try {
    for (std::size_t i = 1; i < std::min(jobs, tasks.size()); ++i) workers.emplace_back(work);
  } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): the threads that did start share all the goals.
  }
  work();
  workers.clear();
  return results;
}

}  // namespace pedigree
