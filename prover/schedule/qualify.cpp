#include "prover/schedule/qualify.h"

#include "core/protocol/one_way.h"
#include "core/report/story/scope.h"
#include "core/text/wording.h"

namespace pedigree {

Result qualified(Result result, const Attempt& attempt) {
  if (result.method == Method::Comparison || (!holds(result) && result.verdict != Verdict::Bounded)) return result;
  result.scope = scopeOf(attempt.protocol, attempt.goal, attempt.options.untyped);
  const std::vector<std::string> doubtful = doubtfulHashes(attempt.protocol, attempt.goal);
  if (doubtful.empty()) return result;
  result.explanation += " That takes " + listInWords(doubtful) + " for " +
                        (doubtful.size() == 1 ? "a hash" : "hashes") + ", which may not be what is meant.";
  if (!holds(result)) return result;
  for (const std::string& function : doubtful) assume(result, {Assumption::Kind::OneWay, function});
  return result;
}

}  // namespace pedigree
