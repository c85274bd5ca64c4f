#include "prover/search/finding.h"

#include "core/protocol/usage.h"
#include "core/text/wording.h"

namespace pedigree::search {

Result resultOf(const Protocol& protocol, const Finding& finding) {
  Result result{.method = Method::Search, .work = finding.patterns};
  if (finding.trace) {
    result.verdict = Verdict::Attack;
    result.attack = finding.trace;
    result.explanation = "The replay checker has executed an attack with " +
                         counted(runsOfAgents(protocol, *finding.trace), "run") + ".";
  } else if (finding.isExhaustive) {
    result.verdict = Verdict::Proved;
    result.explanation = "The search has exhausted every way to break it, for any number of runs.";
  } else if (finding.bound > 0) {
    result.verdict = Verdict::Bounded;
    result.bound = finding.bound;
    result.explanation =
        "There is no attack with up to " + counted(finding.bound, "run") + "; the search did not close beyond that.";
  } else {
    result.explanation = finding.doubt.empty() ? "The search stopped before it had covered any number of runs."
                                               : "No attack was found, but " + finding.doubt + ".";
  }
  return result;
}

}  // namespace pedigree::search
