#include "app/cli/proof_export.h"

#include "app/cli/proving.h"
#include "app/cli/report.h"
#include "app/cli/selection.h"
#include "core/report/export/obligation_export.h"
#include "core/report/story/rule.h"
#include "core/text/wording.h"

namespace pedigree {
namespace {

std::string citationOf(const Goal& goal, const ProofStep& step) {
  const std::string meaning = meaningOfRules(goal, step);
  return "By " + listInWords(step.facts) + (meaning.empty() ? "." : ". " + meaning);
}

std::string stepsInWords(const Goal& goal, const std::vector<ProofStep>& proof) {
  std::string text;
  for (std::size_t i = 0; i < proof.size(); ++i) {
    text += "\n  " + std::to_string(i + 1) + ". " + proof[i].sentence + "\n";
    if (!proof[i].formula.empty()) text += "       " + proof[i].formula + "\n";
    if (!proof[i].facts.empty()) text += "     " + citationOf(goal, proof[i]) + "\n";
  }
  return text;
}

}  // namespace

Exported proofsInWords(const ExportRequest& request, Input& input, Diagnostics& diagnostics) {
  const std::optional<Selection> selection = selectSomeGoal(request, input, diagnostics);
  if (!selection) return std::nullopt;
  const std::vector<Result> results = proveTasks(input, selection->tasks, request.options, diagnostics);
  std::vector<std::string> texts;
  for (std::size_t i = 0; i < results.size(); ++i) {
    const Protocol& protocol = input.library.protocols[selection->tasks[i].protocol];
    const Goal& goal = protocol.goals[selection->tasks[i].goal];
    texts.push_back(headingOf(protocol, goal) + "\n  Verdict: " + verdictInWords(results[i]) + "\n" +
                    evidenceInWords(protocol, goal, results[i], 2) + stepsInWords(goal, results[i].proof));
  }
  return join(texts, "\n");
}

}  // namespace pedigree
