#include "prover/search/by_search.h"

#include <algorithm>

#include "core/narration/view.h"
#include "core/protocol/usage.h"
#include "core/text/wording.h"
#include "prover/privacy/deniability.h"
#include "prover/privacy/equivalence.h"
#include "prover/search/own_causes.h"
#include "prover/search/search.h"

namespace pedigree {
namespace {

using search::Finding;
using search::Quarry;

class Searcher {
 public:
  Searcher(const Attempt& attempt, const Goal& goal, std::optional<std::size_t> maxRuns,
           const std::vector<search::Secret>& secrets)
      : attempt_(attempt),
        goal_(goal),
        role_(attempt.protocol.roles[goal.role]),
        options_{maxRuns, attempt.options.untyped, secrets} {}

  Result search() {
    if (std::holds_alternative<Equivalence>(goal_.property)) return compareVariants();
    if (std::holds_alternative<Deniability>(goal_.property)) return forgeTranscript();
    Finding finding = find(goal_, Quarry::Attack);
    const auto* agreement = std::get_if<Agreement>(&goal_.property);
    if (agreement != nullptr && agreement->injective && !isUniqueToRun(role_, agreement->ours)) {
      finding = finding.trace ? withFewestRuns(finding) : withInjectivity(finding, *agreement);
    }
    if (!finding.trace && std::holds_alternative<Correspondence>(goal_.property)) {
      finding = search::withOwnCauses(attempt_.protocol, goal_, finding, options_, attempt_.limits);
      patterns_ = finding.patterns;
    }
    return resultOf(finding);
  }

 private:
  Finding find(const Goal& goal, Quarry quarry) {
    Finding finding = search::find(attempt_.protocol, goal, quarry, options_, attempt_.limits);
    patterns_ += finding.patterns;
    return finding;
  }

  Result compareVariants() {
    const Finding finding = privacy::distinguish(attempt_.protocol, goal_, options_, attempt_.limits);
    patterns_ = finding.patterns;
    Result result = resultOf(finding);
    if (result.attack) result.explanation = "The replay checker has executed both variants. " + result.attack->evidence;
    if (holds(result))
      result.explanation =
          "No comparison, by a run or by the attacker, tells the variants apart, for any number of runs.";
    return result;
  }

  // Here a trace is the proof, and an exhausted search is the attack.
  Result forgeTranscript() {
    const auto [finding, runs, evidence] = privacy::forge(attempt_.protocol, goal_, options_, attempt_.limits);
    Result result{.method = Method::Search, .attack = evidence, .work = finding.patterns};
    if (finding.trace) {
      result.verdict = Verdict::Proved;
      result.explanation = "The replay checker has executed a forgery with " + counted(runs, "run") +
                           " of honest agents, and no test tells its transcript from a true one.";
    } else if (evidence) {
      result.verdict = Verdict::Attack;
      result.explanation = evidence->evidence;
    } else {
      result.explanation = "No forgery of the transcript was found, " +
                           (finding.doubt.empty() ? "and none was ruled out." : "but " + finding.doubt + ".");
    }
    return result;
  }

  // If the partner also agrees on a value that only this run has, no other run can share that partner.
  bool agreesOnOwnValue(const Agreement& agreement) {
    const Role& partner = attempt_.protocol.roles[agreement.partner];
    return std::ranges::any_of(partner.symbols, [&](const Symbol& symbol) {
      const Term theirs = Term::name(symbol.name);
      const Term ours = asSeenBy(role_, symbol.standsFor.value_or(theirs));
      const auto isHeld = [&](const std::string& name) {
        return findSymbol(role_, name) != nullptr || findConstant(attempt_.protocol.signature, name) != nullptr;
      };
      if (!holdsBy(partner, agreement.partnerSteps, theirs) || !isUniqueToRun(role_, ours) ||
          !std::ranges::all_of(namesIn(ours), isHeld)) {
        return false;
      }
      Goal stronger = goal_;
      stronger.property = Agreement{agreement.partner, agreement.partnerSteps, Term::pair(ours, agreement.ours),
                                    Term::pair(theirs, agreement.theirs)};
      return find(stronger, Quarry::Attack).isExhaustive;
    });
  }

  // A replay needs two claimants and their partner, which can be fewer runs than the attack on the plain agreement.
  Finding withFewestRuns(const Finding& attack) {
    const std::size_t runs = attack.trace ? runsOfAgents(attempt_.protocol, *attack.trace) : 0;
    if (runs <= 3) return attack;
    options_.maxRuns = runs - 1;
    const Finding twins = find(goal_, Quarry::Twins);
    return twins.trace ? twins : attack;
  }

  Finding withInjectivity(const Finding& plain, const Agreement& agreement) {
    if (plain.isExhaustive && agreesOnOwnValue(agreement)) return plain;
    Finding twins = find(goal_, Quarry::Twins);
    // That each two claimants have two partners does not give each three of them three. They and theirs make 5 runs.
    if (twins.goalEverHeld) twins.bound = std::min<std::size_t>(twins.isExhaustive ? SIZE_MAX : twins.bound, 4);
    if (!plain.isExhaustive)
      twins.bound = std::min(twins.isExhaustive && !twins.goalEverHeld ? SIZE_MAX : twins.bound, plain.bound);
    twins.isExhaustive = twins.isExhaustive && !twins.goalEverHeld && plain.isExhaustive;
    if (twins.doubt.empty()) twins.doubt = plain.doubt;
    return twins;
  }

  [[nodiscard]] Result resultOf(const Finding& finding) const {
    Result result{.method = Method::Search, .work = patterns_};
    if (finding.trace) {
      result.verdict = Verdict::Attack;
      result.attack = finding.trace;
      result.explanation = "The replay checker has executed an attack with " +
                           counted(runsOfAgents(attempt_.protocol, *finding.trace), "run") + ".";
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

  const Attempt& attempt_;
  const Goal& goal_;
  const Role& role_;
  search::Options options_;
  std::uint64_t patterns_ = 0;
};

}  // namespace

std::size_t runsOfAgents(const Protocol& protocol, const Trace& trace) {
  return static_cast<std::size_t>(std::ranges::count_if(trace.runs, [&](const Trace::Run& run) {
    return protocol.roles[run.role].disclosure == Role::Disclosure::None;
  }));
}

Result bySearch(const Attempt& attempt, const Goal& goal, std::optional<std::size_t> maxRuns,
                const std::vector<search::Secret>& secrets) {
  return Searcher(attempt, goal, maxRuns, secrets).search();
}

}  // namespace pedigree
