#include "prover/privacy/equivalence.h"

#include <algorithm>

#include "core/protocol/cookie.h"
#include "prover/privacy/attack.h"
#include "prover/privacy/leaves.h"
#include "prover/privacy/probes.h"
#include "prover/privacy/sessions.h"
#include "prover/replay/replay.h"

namespace pedigree::privacy {
namespace {

using search::Finding;

// All probes get this many runs first, so that a slow one does not keep an attack of another from being found.
constexpr std::size_t firstRuns = 3;

class Distinguisher {
 public:
  Distinguisher(const Ideal& ideal, const Protocol& source, bool isPassive, Limits& limits)
      : ideal_(ideal), source_(source), isPassive_(isPassive), limits_(limits) {}

  Finding run(std::optional<std::size_t> maxRuns) {
    std::vector<Probe> open;
    for (const ProbeMaker& make : probesOf(ideal_)) {
      if (attack_) break;
      if (limits_.areReached()) return {.patterns = patterns_};
      std::optional<Probe> probe = make();
      if (probe && !examine(*probe, std::min(firstRuns, maxRuns.value_or(firstRuns))).isExhaustive)
        open.push_back(std::move(*probe));
    }
    Finding all{.isExhaustive = true, .bound = SIZE_MAX, .doubt = gapInLeaves(ideal_)};
    for (const Probe& probe : open) {
      if (attack_) break;
      const Finding finding = examine(probe, maxRuns);
      if (finding.isExhaustive) continue;
      all.isExhaustive = false;
      all.bound = std::min(all.bound, finding.bound - std::min(finding.bound, idleRuns()));
      if (all.doubt.empty() && !finding.doubt.empty()) all.doubt = probe.worry;
    }
    if (attack_ || !all.doubt.empty()) all = {.trace = attack_, .doubt = all.doubt};
    all.patterns = patterns_;
    return all;
  }

 private:
  // The anchor of an identity is a run in each pattern, but none for the user.
  [[nodiscard]] std::size_t idleRuns() const { return ideal_.alternative ? 1 : 0; }

  Finding examine(const Probe& probe, std::optional<std::size_t> maxRuns) {
    Finding finding = reach(probe, probe.state, maxRuns);
    if (!attack_ && !finding.doubt.empty() && probe.visible) reach(probe, *probe.visible, maxRuns);
    return finding;
  }

  Finding reach(const Probe& probe, const Condition& state, std::optional<std::size_t> maxRuns) {
    Goal goal = ideal_.anchor;
    goal.property = Correspondence{.premise = state, .conclusion = Condition::any({})};
    const search::Options options{.maxRuns = maxRuns ? std::optional(*maxRuns + idleRuns()) : std::nullopt,
                                  .furtherRuns = idleRuns(),
                                  .checker = [&](const Trace& trace) -> std::optional<std::string> {
                                    std::optional<Trace> attack =
                                        attackFrom(ideal_, source_, inIdealRoles(probe, trace));
                                    if (!attack) return "no test tells the variants apart";
                                    attack_ = std::move(attack);
                                    return std::nullopt;
                                  }};
    Finding finding = search::find(probe.protocol, goal, search::Quarry::Attack, options, limits_);
    patterns_ += finding.patterns;
    return finding;
  }

  [[nodiscard]] Trace inIdealRoles(const Probe& probe, Trace trace) const {
    for (Trace::Run& run : trace.runs) {
      if (run.role == ideal_.protocol.roles.size()) run.role = probe.copied;
      const Role& role = ideal_.protocol.roles[run.role];
      std::erase_if(run.values, [&](const auto& entry) { return findSymbol(role, entry.first) == nullptr; });
    }
    if (isPassive_) finishSessions(ideal_.protocol, trace);
    return trace;
  }

  const Ideal& ideal_;
  const Protocol& source_;
  bool isPassive_;
  Limits& limits_;
  std::optional<Trace> attack_;
  std::uint64_t patterns_ = 0;
};

// Only these look like a random value to one who cannot compute them.
bool canPassForRandom(const Role& role, const Term& value) {
  if (value.is(Term::Kind::Application) || value.is(Term::Kind::Power)) return true;
  const Symbol* symbol = value.is(Term::Kind::Name) ? findSymbol(role, value.label()) : nullptr;
  return symbol != nullptr && symbol->types.size() == 1 &&
         (symbol->types[0] == nonceType || symbol->types[0] == keyType);
}

}  // namespace

Finding distinguish(const Protocol& protocol, const Goal& goal, const search::Options& options, Limits& limits) {
  const auto& [value, isPassive] = std::get<Equivalence>(goal.property);
  if (isPassive && mayRefuseSession(protocol))
    return {.doubt = "an eavesdropper's goal is not decided with a cache whose entries hold no fresh value"};
  const std::string& role = protocol.roles[goal.role].name;
  const Protocol source = isPassive ? sessionsOf(protocol, role) : protocol;
  Ideal ideal;
  if (value) {
    Goal tested = goal;
    if (isPassive) tested.role = 0;
    const Term hidden = isPassive ? inSession(protocol, goal.role, *value) : *value;
    if (!canPassForRandom(source.roles[tested.role], hidden))
      return {.doubt =
                  "only a nonce, a key, a hash or a power that " + role + " can check is compared with a random value"};
    ideal = hidingValue(source, tested, hidden);
  } else if (findConstant(protocol.signature, role) != nullptr) {
    return {.doubt = role + " is trusted, so it is always the same agent"};
  } else {
    ideal = hidingIdentity(source, role, ownSecretsOf(protocol, role).cookieKeys);
  }
  Finding finding = Distinguisher(ideal, source, isPassive, limits).run(options.maxRuns);
  if (!finding.trace || !isPassive) return finding;
  finding.trace = unfoldSessions(protocol, goal.role, *finding.trace);
  if (flawInWitness(protocol, goal, *finding.trace))
    return {.doubt = "the sessions that would tell the variants apart do not pass the roles' own checks"};
  return finding;
}

}  // namespace pedigree::privacy
