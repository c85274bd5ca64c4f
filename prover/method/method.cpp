#include "prover/method/method.h"

#include "core/text/membership.h"

namespace pedigree {

Answer::Kind kindOf(const Answer& answer) {
  if (!answer.result) return Answer::Kind::NotApplicable;
  if (holds(*answer.result) || answer.result->verdict == Verdict::Vacuous) return Answer::Kind::Proof;
  return answer.result->verdict == Verdict::Attack ? Answer::Kind::Attack : Answer::Kind::Open;
}

Answer unlessSilent(Result result) {
  return result.explanation.empty() ? Answer{} : Answer{std::move(result)};
}

void restOn(Result& result, const Protocol& protocol, const Goal& goal, const Result& theorem) {
  const std::string name = protocol.name + "." + goal.name;
  if (!has(result.lemmas, name)) result.lemmas.push_back(name);
  for (const Assumption& assumption : theorem.open) assume(result, assumption);
}

}  // namespace pedigree
