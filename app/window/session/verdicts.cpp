#include "app/window/session/verdicts.h"

#include "core/text/wording.h"

namespace pedigree::gui {
namespace {

std::string summaryOf(const std::vector<Result>& results) {
  std::map<Verdict, std::size_t> counts;
  for (const Result& result : results) ++counts[result.verdict];
  std::vector<std::string> parts;
  parts.reserve(counts.size());
  for (const auto& [verdict, count] : counts) parts.push_back(tallyFor({verdict}, count));
  return counted(results.size(), "goal") + ": " + join(parts, ", ") + ".";
}

}  // namespace

Verdicts::Verdicts(Document& document) : document_(&document) {
  // Results come by the hundred; redrawing and saving for each would hold up the window.
  publisher_.setSingleShot(true);
  publisher_.setInterval(120);
  connect(&publisher_, &QTimer::timeout, this, [this] { publish(); });
  document.opened.connect(this, [this] { reset(); });
  document.changed.connect(this, [this](const Change& change) { follow(change); });
}

void Verdicts::follow(const Change& change) {
  if (change.touches(Change::list)) fingerprints_.clear();
  for (const std::size_t index : change.derived)
    fingerprints_.erase(fingerprints_.lower_bound({index, 0}), fingerprints_.lower_bound({index + 1, 0}));
}

void Verdicts::reset() {
  worker_ = {};
  beingProved_.reset();
  fingerprints_.clear();
  ++round_;
  progress_.reset();
  unsaved_.clear();
  believed_.clear();
  onceKnown_.clear();
  Diagnostics problems;
  const std::optional<Workspace>& workspace = document_->home().workspace;
  results_ = workspace ? workspace->results(problems) : StoredResults();
  dropOldResults(problems);
  if (hasErrors(problems)) document_->refused("The stored verdicts cannot be read: " + problems.front().message);
  changed();
}

// Results of earlier texts serve Undo, and those of other options serve switching back, so many are allowed to gather.
void Verdicts::dropOldResults(Diagnostics& problems) {
  constexpr std::size_t mostSpare = 2000;
  const Library& library = document_->library();
  std::size_t goals = 0;
  for (const Protocol& protocol : library.protocols) goals += protocol.goals.size();
  if (results_.size() <= 2 * goals + mostSpare || hasErrors(document_->diagnostics())) return;
  std::set<std::string> current;
  for (std::size_t i = 0; i < library.protocols.size(); ++i) {
    for (const Task task : tasksOf(library, {i})) current.insert(fingerprint(library, task, options_));
  }
  document_->home().workspace->keepOnlyResults(current, problems);
}

std::pair<std::string, std::string> Verdicts::namesOf(Task task) const {
  const Protocol& protocol = document_->library().protocols[task.protocol];
  return {protocol.name, protocol.goals[task.goal].name};
}

const Result* Verdicts::resultOf(Task task) const {
  if (results_.empty() || !document_->isReadable()) return nullptr;
  const auto [entry, isNew] = fingerprints_.try_emplace(task);
  if (isNew) entry->second = fingerprint(document_->library(), task, options_);
  const auto found = results_.find(entry->second);
  if (found == results_.end()) return nullptr;
  const auto [belief, isUnchecked] = believed_.try_emplace(found->first);
  if (isUnchecked) belief->second = isBelievable(document_->library(), task, options_, found->second);
  if (!belief->second) return nullptr;
  onceKnown_.insert(namesOf(task));
  return &found->second;
}

Standing Verdicts::standingOf(Task task) const {
  const Result* result = resultOf(task);
  return result != nullptr ? Standing{result->verdict} : Standing{.isStale = onceKnown_.contains(namesOf(task))};
}

bool Verdicts::isAwaited(Task task) const {
  return isProving() && asked_.contains(namesOf(task)) && resultOf(task) == nullptr;
}

void Verdicts::setOptions(const ProveOptions& options) {
  // Another method has not tried the goals; nothing about them has gone stale.
  if (options.method != options_.method) onceKnown_.clear();
  options_ = options;
  fingerprints_.clear();
  changed();
}

void Verdicts::prove(const std::vector<Task>& tasks) {
  worker_ = {};
  progress_ = Progress{0, tasks.size()};
  asked_.clear();
  for (const Task task : tasks) asked_.insert(namesOf(task));
  StoredResults stored = results_;
  std::erase_if(stored, [](const auto& entry) { return entry.second.isInterrupted || entry.second.isInternalError; });
  const auto post = [this, round = ++round_](std::function<void()> report) {
    const auto unlessStopped = [this, round, report = std::move(report)] {
      if (round == round_) report();
    };
    QMetaObject::invokeMethod(this, unlessStopped, Qt::QueuedConnection);
  };
  beingProved_ = document_->sharedLibrary();
  worker_ = std::jthread([this, post, tasks, stored = std::move(stored), library = beingProved_.get(),
                          options = options_](const std::stop_token& stop) {
    const auto listener = [&](Task task, const Result& result) {
      if (result.isInterrupted && stop.stop_requested()) return;
      post([this, key = fingerprint(*library, task, options), result] { receive(key, result); });
    };
    post([this, results = pedigree::prove(*library, tasks, options, stored, listener, stop)] { finish(results); });
  });
  changed();
}

void Verdicts::cancel() {
  worker_.request_stop();
}

void Verdicts::receive(const std::string& key, const Result& result) {
  if (const auto known = results_.find(key); known == results_.end() || known->second != result) {
    results_[key] = unsaved_[key] = result;
  }
  believed_[key] = true;
  if (progress_) ++progress_->done;
  if (!publisher_.isActive()) publisher_.start();
}

void Verdicts::publish() {
  publisher_.stop();
  Diagnostics problems;
  std::optional<Workspace>& workspace = document_->home().workspace;
  if (workspace && !unsaved_.empty()) workspace->storeResults(unsaved_, problems);
  if (hasErrors(problems)) document_->refused("The verdicts are not saved: " + problems.front().message);
  unsaved_.clear();
  changed();
}

void Verdicts::finish(const std::vector<Result>& results) {
  const std::size_t done = progress().done;
  progress_.reset();
  beingProved_.reset();
  publish();
  finished(done == results.size()
               ? summaryOf(results)
               : "Cancelled after " + std::to_string(done) + " of " + counted(results.size(), "goal") + ".");
}

std::vector<Task> tasksOf(const Library& library, const std::set<std::size_t>& protocols) {
  std::vector<Task> tasks;
  for (const std::size_t index : protocols) {
    const Protocol& protocol = library.protocols[index];
    for (std::size_t goal = 0; protocol.isValid && goal < protocol.goals.size(); ++goal) tasks.push_back({index, goal});
  }
  return tasks;
}

}  // namespace pedigree::gui
