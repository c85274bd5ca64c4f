#include "app/cli/export_request.h"

#include <algorithm>
#include <array>
#include <string_view>

#include "app/cli/arguments.h"
#include "app/cli/console.h"
#include "app/cli/exit_status.h"
#include "app/cli/proving.h"
#include "app/cli/selection.h"
#include "core/text/replace_file.h"

namespace pedigree {
namespace {

bool isTextOfWorkspace(const ExportRequest& request, const Input& input) {
  return input.workspace && request.what == ExportRequest::Subject::Derivation && request.format == "pdg";
}

int exportFrom(Input& input, const ExportRequest& request, const Exporter& exporter, Diagnostics& diagnostics) {
  std::error_code absent;
  if (std::filesystem::equivalent(request.file, request.output, absent)) {
    diagnostics.push_back(errorIn(request.output.string(), "the output would replace the input; choose another name"));
    return exitBadInput;
  }
  const std::optional<std::string> bytes = exporter(request, input, diagnostics);
  if (!bytes) return exitBadInput;
  // Files that import each other lead back to the one that a workspace was made from, and whose place it takes.
  std::vector<ImportLookup> imports = input.imports;
  std::erase_if(imports, [&](const ImportLookup& lookup) {
    return lookup.file && lookup.file->path == input.importer && isTextOfWorkspace(request, input);
  });
  if (const std::string reason = whyNotOverwritten(request.output, imports); !reason.empty()) {
    diagnostics.push_back(
        errorIn(request.output.string(), "this file is not written: " + reason + "; choose another name"));
    return exitBadInput;
  }
  const auto put = request.format == "pedigree" ? Workspace::install : replaceFile;
  return put(request.output, *bytes, diagnostics) ? exitSuccess : exitOther;
}

}  // namespace

std::string toString(ExportRequest::Subject subject) {
  constexpr std::array<std::string_view, 5> words{"run", "derivation", "attack", "proof", "obligations"};
  return std::string(words.at(static_cast<std::size_t>(subject)));
}

int runExport(const ExportRequest& request, const Exporter& exporter) {
  Input input = load(request.file);
  // The text is the way to mend a workspace, so it comes out whatever is wrong with it.
  if (isTextOfWorkspace(request, input)) {
    for (Diagnostic& diagnostic : input.library.diagnostics) diagnostic.severity = Diagnostic::Severity::Warning;
  }
  printDiagnostics(input.library.diagnostics);
  if (hasErrors(input.library.diagnostics)) return exitBadInput;
  Diagnostics diagnostics;
  const int status = exportFrom(input, request, exporter, diagnostics);
  attachText(diagnostics, input.path, input.text);
  printDiagnostics(diagnostics);
  return status;
}

int runExport(const std::vector<std::string>& arguments, const Exporter& exporter) {
  const Request request = parseArguments(arguments);
  if (const auto* answered = std::get_if<Answered>(&request)) return answered->status;
  if (const auto* exportRequest = std::get_if<ExportRequest>(&request)) return runExport(*exportRequest, exporter);
  complain("this program only exports; `pedigree prove` proves");
  return exitBadInput;
}

std::optional<Selection> selectSomeGoal(const ExportRequest& request, const Input& input, Diagnostics& diagnostics) {
  std::optional<Selection> selection = selectGoals(input, request.protocol, request.goal, diagnostics);
  if (!selection || !selection->tasks.empty()) return selection;
  diagnostics.push_back(
      errorIn(input.path, "there are no goals, so there is no " + toString(request.what) + " to export"));
  return std::nullopt;
}

const Protocol* pickProtocol(const ExportRequest& request, const Input& input, Diagnostics& diagnostics) {
  const std::optional<Selection> selection = selectGoals(input, request.protocol, request.goal, diagnostics);
  if (!selection) return nullptr;
  if (selection->protocols.size() == 1) return &input.library.protocols[selection->protocols.front()];
  std::vector<std::string> names;
  for (const std::size_t index : selection->protocols) names.push_back(input.library.protocols[index].name);
  diagnostics.push_back(errorIn(input.path, "say with --protocol which one to export: " + listOfChoices(names)));
  return nullptr;
}

std::optional<Task> pickGoal(const ExportRequest& request, const Input& input, Diagnostics& diagnostics) {
  const std::optional<Selection> selection = selectSomeGoal(request, input, diagnostics);
  if (!selection) return std::nullopt;
  if (selection->tasks.size() == 1) return selection->tasks.front();
  std::vector<std::string> names;
  for (const Task task : selection->tasks) names.push_back(nameOf(input.library, task));
  diagnostics.push_back(
      errorIn(input.path, "say with --protocol and --goal which goal to export: " + listOfChoices(names)));
  return std::nullopt;
}

std::optional<Story> pickAttack(const ExportRequest& request, Input& input, Diagnostics& diagnostics) {
  const std::optional<Selection> selection = selectSomeGoal(request, input, diagnostics);
  if (!selection) return std::nullopt;
  const std::vector<Result> results = proveTasks(input, selection->tasks, request.options, diagnostics);
  std::optional<Story> refutation;
  std::vector<std::string> verdicts;
  for (std::size_t i = 0; i < results.size(); ++i) {
    const Result& result = results[i];
    const Protocol& protocol = input.library.protocols[selection->tasks[i].protocol];
    const Goal& goal = protocol.goals[selection->tasks[i].goal];
    if (result.attack) return tellAttack(protocol, goal, *result.attack);
    if (!refutation && !result.refutations.empty()) refutation = tellRefutation(protocol, goal, result.refutations[0]);
    verdicts.push_back(nameOf(input.library, selection->tasks[i]) + " is " + toString(result.verdict));
  }
  if (!refutation) diagnostics.push_back(errorIn(input.path, "no attack was found: " + listOfChoices(verdicts)));
  return refutation;
}

}  // namespace pedigree
