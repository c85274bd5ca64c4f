// What is known of the document's goals, and the proving that finds out more, off the GUI thread.
//
// Results are kept by fingerprint, so an edit takes away exactly those that depended on it and an undo brings them
// back.
#pragma once

#include <QTimer>
#include <set>
#include <thread>

#include "app/drawing/verdict_mark.h"
#include "app/window/session/document.h"
#include "prover/schedule/prove.h"

namespace pedigree::gui {

class Verdicts : public QObject {
 public:
  struct Progress {
    std::size_t done = 0;
    std::size_t total = 0;
  };

  Signal<> changed;                     // results have come, or proving has started or ended
  Signal<const std::string&> finished;  // with a summary

  explicit Verdicts(Document& document);

  [[nodiscard]] const Result* resultOf(Task task) const;
  [[nodiscard]] Standing standingOf(Task task) const;
  [[nodiscard]] const StoredResults& results() const { return results_; }

  [[nodiscard]] const ProveOptions& options() const { return options_; }
  void setOptions(const ProveOptions& options);

  // Stops any proving that is under way.
  void prove(const std::vector<Task>& tasks);
  void cancel();
  [[nodiscard]] bool isProving() const { return progress_.has_value(); }
  [[nodiscard]] bool isAwaited(Task task) const;  // it is being proved, and has no result yet
  [[nodiscard]] Progress progress() const { return progress_.value_or(Progress()); }

 private:
  void reset();
  void follow(const Change& change);
  void dropOldResults(Diagnostics& problems);
  void receive(const std::string& key, const Result& result);
  void publish();
  void finish(const std::vector<Result>& results);
  [[nodiscard]] std::pair<std::string, std::string> namesOf(Task task) const;

  Document* document_;
  ProveOptions options_;
  StoredResults results_;
  StoredResults unsaved_;
  // Whether each result is believed. One from the workspace is replayed when it is first asked for.
  mutable std::map<std::string, bool> believed_;
  // Worked out as they are asked for, and dropped when their protocol is derived again.
  mutable std::map<Task, std::string> fingerprints_;
  mutable std::set<std::pair<std::string, std::string>> onceKnown_;  // goals that have shown a result
  std::optional<Progress> progress_;
  std::set<std::pair<std::string, std::string>> asked_;  // the goals of the last proving
  std::size_t round_ = 0;  // tells the reports of the present worker from those of one that was stopped
  QTimer publisher_;
  std::shared_ptr<const Library> beingProved_;
  std::jthread worker_;  // last, so that it ends first
};

// All goals of the valid ones among these protocols, which are indices into the library.
std::vector<Task> tasksOf(const Library& library, const std::set<std::size_t>& protocols);

}  // namespace pedigree::gui
