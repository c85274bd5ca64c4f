// An execution as a table: at each stage, who sends or receives what, and what each agent and the attacker gain.
//
// The stages are those of core/protocol/bundle, so the numbers are the ones that a formula's variables take.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "core/protocol/protocol.h"
#include "core/result/result.h"

namespace pedigree {

struct StageTable {
  struct Gain {
    std::string term;
    bool isEncrypted = false;  // what can be taken out of it is listed too
  };

  struct Row {
    std::string agent;                     // empty at the start and for a leak
    std::string deed;                      // "sends", "receives (secure)", "the attacker is given"
    std::string message;                   // in the notation; on a channel, the payload
    std::vector<std::vector<Gain>> gains;  // for each holder
    std::vector<std::string> variables;    // those of a refuted formula that stand for this stage
    std::optional<ProofStep::Mark> mark;   // the end of the drawing's arrow
  };

  std::vector<std::string> holders;  // the honest agents that take part, and last the attacker
  // By the number of the stage. Stage 0 lists the long-term keys that matter; names and public keys go without saying.
  std::vector<Row> rows;
};

// Nothing unless the protocol is a finished drawing with messages. The attacker only listens.
std::optional<StageTable> desiredStages(const Protocol& protocol);

// The trace must be one that the replay checker has accepted as an attack on this goal.
StageTable attackStages(const Protocol& protocol, const Goal& goal, const Trace& trace);

}  // namespace pedigree
