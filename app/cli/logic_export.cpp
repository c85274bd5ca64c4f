#include "app/cli/logic_export.h"

#include "app/cli/proving.h"
#include "app/cli/report.h"
#include "app/cli/selection.h"
#include "core/exchange/protocol_sexp.h"
#include "core/exchange/smt_lib.h"
#include "core/exchange/tptp.h"
#include "core/result/rule.h"
#include "core/text/wording.h"

namespace pedigree {
namespace {

using Text = std::optional<std::string>;

struct GoalObligation {
  const Protocol& protocol;
  const Goal& goal;
  Obligation obligation;
};

std::string headingOf(const Protocol& protocol, const Goal& goal) {
  return protocol.name + "." + goal.name + ": " + goal.statement;
}

std::vector<GoalObligation> selectObligations(const ExportRequest& request, const Input& input,
                                              Diagnostics& diagnostics) {
  const std::optional<Selection> selection = selectGoals(input, request.protocol, request.goal, diagnostics);
  if (!selection) return {};
  std::vector<GoalObligation> found;
  for (const Task task : selection->tasks) {
    const Protocol& protocol = input.library.protocols[task.protocol];
    const Goal& goal = protocol.goals[task.goal];
    if (auto obligation = generateObligation(protocol, goal)) found.push_back({protocol, goal, std::move(*obligation)});
  }
  if (found.empty()) {
    diagnostics.push_back(errorIn(input.path,
                                  "there is no obligation to export: only `authenticates` goals, lemmas and "
                                  "conjectures have one, and the search decides the others"));
  }
  return found;
}

template <typename Write>
Text writeEach(const std::vector<GoalObligation>& obligations, std::string_view separator, Write write) {
  if (obligations.empty()) return std::nullopt;
  std::vector<std::string> texts;
  texts.reserve(obligations.size());
  for (const GoalObligation& one : obligations) texts.push_back(write(one));
  return join(texts, separator);
}

LabelledProblem problemFor(const GoalObligation& one) {
  return labelledProblem(headingOf(one.protocol, one.goal), one.obligation);
}

std::string inWords(const GoalObligation& one) {
  std::string text = headingOf(one.protocol, one.goal) + "\n";
  std::vector<std::string> constants;
  for (const Variable& constant : one.obligation.constants) {
    constants.push_back(constant.name + ": " + toString(constant.sort));
  }
  if (!constants.empty()) text += "\n  Given " + join(constants, ", ") + ".\n";
  for (const Fact& fact : one.obligation.facts) {
    const std::string standing = !fact.isEnabled ? ", switched off" : isOpen(fact.kind) ? ", open" : "";
    text += "\n  " + fact.name + " (" + toString(fact.kind) + standing + "). " + fact.meaning + "\n    " +
            toLines(fact.formula, 100, 6) + "\n";
  }
  return text + "\n  To prove from these and the theory of actions:\n    " + toLines(one.obligation.claim, 100, 6) +
         "\n";
}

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

Text proofsInWords(const ExportRequest& request, Input& input, Diagnostics& diagnostics) {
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

Text obligationsInWords(const ExportRequest& request, Input& input, Diagnostics& diagnostics) {
  return writeEach(selectObligations(request, input, diagnostics), "\n", inWords);
}

Text obligationsAsSmtLib(const ExportRequest& request, Input& input, Diagnostics& diagnostics) {
  return writeEach(selectObligations(request, input, diagnostics), "\n(reset)\n\n",
                   [](const GoalObligation& one) { return writeSmtLib(problemFor(one)); });
}

Text obligationsAsSexp(const ExportRequest& request, Input& input, Diagnostics& diagnostics) {
  const Text text = writeEach(selectObligations(request, input, diagnostics), "\n", [](const GoalObligation& one) {
    return writeSexp(one.protocol, one.goal, one.obligation);
  });
  return text ? Text(writeTheorySexp() + "\n" + *text) : std::nullopt;
}

Text obligationAsTptp(const ExportRequest& request, Input& input, Diagnostics& diagnostics) {
  const std::vector<GoalObligation> obligations = selectObligations(request, input, diagnostics);
  if (obligations.empty()) return std::nullopt;
  if (obligations.size() == 1) return writeTptp(problemFor(obligations.front()));
  std::vector<std::string> names;
  names.reserve(obligations.size());
  for (const GoalObligation& one : obligations) names.push_back(one.protocol.name + "." + one.goal.name);
  diagnostics.push_back(errorIn(
      input.path, "a TPTP file holds one obligation; say which with --protocol and --goal: " + listOfChoices(names)));
  return std::nullopt;
}

}  // namespace pedigree
