#include "prover/method/method.h"

#include <algorithm>

namespace pedigree {
namespace {

void addNew(std::vector<std::string>& names, const std::vector<std::string>& more) {
  for (const std::string& name : more) {
    if (std::ranges::find(names, name) == names.end()) names.push_back(name);
  }
}

}  // namespace

Answer::Kind kindOf(const Answer& answer) {
  if (!answer.result) return Answer::Kind::NotApplicable;
  if (holds(*answer.result) || answer.result->verdict == Verdict::Vacuous) return Answer::Kind::Proof;
  return answer.result->verdict == Verdict::Attack ? Answer::Kind::Attack : Answer::Kind::Open;
}

Answer unlessSilent(Result result) {
  return result.explanation.empty() ? Answer{} : Answer{std::move(result)};
}

void restOn(Result& result, const Protocol& protocol, const Goal& goal, const Result& theorem) {
  addNew(result.lemmas, {protocol.name + "." + goal.name});
  addNew(result.assumptions, theorem.assumptions);
  if (!result.assumptions.empty()) result.verdict = Verdict::Conditional;
}

}  // namespace pedigree
