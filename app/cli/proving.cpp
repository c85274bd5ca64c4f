#include "app/cli/proving.h"

#include "app/cli/interruption.h"
#include "app/cli/progress.h"

namespace pedigree {

std::vector<Result> proveTasks(Input& input, const std::vector<Task>& tasks, const ProveOptions& options,
                               Diagnostics& diagnostics) {
  Diagnostics troubles;
  const StoredResults stored = input.workspace ? input.workspace->results(troubles) : StoredResults();
  const Interruption interruption;
  Progress progress(tasks.size());
  const auto record = [&](Task task, const Result& result) {
    progress.count(result);
    if (!input.workspace || !troubles.empty()) return;
    const std::string key = fingerprint(input.library, task, options);
    const auto old = stored.find(key);
    if (old == stored.end() || old->second != result) input.workspace->storeResults({{key, result}}, troubles);
  };
  std::vector<Result> results = prove(input.library, tasks, options, stored, record, interruption.token());
  // The verdicts stand even if the workspace cannot keep them.
  for (Diagnostic& trouble : troubles) {
    trouble.severity = Diagnostic::Severity::Warning;
    diagnostics.push_back(trouble);
  }
  return results;
}

}  // namespace pedigree
