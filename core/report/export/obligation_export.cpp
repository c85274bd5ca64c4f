#include "core/report/export/obligation_export.h"

#include "core/report/exchange/protocol_sexp.h"
#include "core/report/exchange/smt_lib.h"
#include "core/report/exchange/tptp.h"
#include "core/text/wording.h"

namespace pedigree {
namespace {

struct GoalObligation {
  const Protocol& protocol;
  const Goal& goal;
  Obligation obligation;
};

std::vector<GoalObligation> selectObligations(const ExportChoice& choice, Diagnostics& diagnostics) {
  const std::vector<ExportChoice::Chosen> chosen = choice.protocols(diagnostics);
  std::vector<GoalObligation> found;
  for (const auto& [protocol, goals] : chosen) {
    for (const Goal* goal : goals) {
      if (auto obligation = generateObligation(*protocol, *goal))
        found.push_back({*protocol, *goal, std::move(*obligation)});
    }
  }
  if (found.empty() && !chosen.empty()) {
    diagnostics.push_back(errorIn(choice.file,
                                  "there is no obligation to export: only `authenticates` goals, lemmas and "
                                  "conjectures have one, and only where the first-order theory covers the protocol"));
  }
  return found;
}

template <typename Write>
Exported writeEach(const std::vector<GoalObligation>& obligations, std::string_view separator, Write write) {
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

}  // namespace

std::string headingOf(const Protocol& protocol, const Goal& goal) {
  return protocol.name + "." + goal.name + ": " + goal.statement;
}

Exported obligationsInWords(const ExportChoice& choice, Diagnostics& diagnostics) {
  return writeEach(selectObligations(choice, diagnostics), "\n", inWords);
}

Exported obligationsAsSmtLib(const ExportChoice& choice, Diagnostics& diagnostics) {
  return writeEach(selectObligations(choice, diagnostics), "\n(reset)\n\n",
                   [](const GoalObligation& one) { return writeSmtLib(problemFor(one)); });
}

Exported obligationsAsSexp(const ExportChoice& choice, Diagnostics& diagnostics) {
  const Exported text = writeEach(selectObligations(choice, diagnostics), "\n", [](const GoalObligation& one) {
    return writeSexp(one.protocol, one.goal, one.obligation);
  });
  return text ? Exported(writeTheorySexp() + "\n" + *text) : std::nullopt;
}

Exported obligationAsTptp(const ExportChoice& choice, Diagnostics& diagnostics) {
  const std::vector<GoalObligation> obligations = selectObligations(choice, diagnostics);
  if (obligations.empty()) return std::nullopt;
  if (obligations.size() == 1) return writeTptp(problemFor(obligations.front()));
  std::vector<std::string> names;
  names.reserve(obligations.size());
  for (const GoalObligation& one : obligations) names.push_back(one.protocol.name + "." + one.goal.name);
  diagnostics.push_back(errorIn(
      choice.file, "a TPTP file holds one obligation; say which with --protocol and --goal: " + listOfChoices(names)));
  return std::nullopt;
}

}  // namespace pedigree
