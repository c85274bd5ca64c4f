#include "prover/privacy/scope.h"

#include <algorithm>

#include "core/narration/desired_run.h"
#include "core/protocol/usage.h"

namespace pedigree::privacy {
namespace {

std::string obstacleIn(const Protocol& protocol) {
  const DesiredRun run = desiredRun(protocol);
  const auto isOnChannel = [](const Message& message) { return message.security != Security::Insecure; };
  if (run.level < Level::Channels || std::ranges::any_of(run.messages, isOnChannel)) return "guards or channels";
  if (hasDisclosures(protocol)) return "leaks";
  for (const Role& role : protocol.roles) {
    for (const Step& step : role.steps) {
      if (step.kind == Step::Kind::Stamp || !step.lifetime.empty()) return "timestamps";
      if (step.mustBeUnseen) return "values that must be unseen";
    }
    if (std::ranges::any_of(role.symbols, isForgottenAgent)) return "a role that forgets a partner";
  }
  return "";
}

}  // namespace

std::string whyOutOfScope(const Protocol& protocol, const search::Options& options) {
  const std::string obstacle = options.untyped ? "untyped matching" : obstacleIn(protocol);
  return obstacle.empty() ? "" : "this kind of goal is not decided with " + obstacle;
}

}  // namespace pedigree::privacy
