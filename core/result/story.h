// A trace told for people: who runs what, which messages pass, and what went wrong.
//
// The command line prints a story and the attack chart draws it. The attacker's own computing is folded away.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/protocol/protocol.h"
#include "core/result/result.h"
#include "core/result/stage_table.h"

namespace pedigree {

struct Story {
  // One lifeline. The attacker has one more, which is not listed.
  struct Run {
    std::string agent;                                         // "Alice"
    std::string role;                                          // "A"
    std::string title;                                         // "Alice as A"; no two runs have the same
    std::vector<std::pair<std::string, std::string>> beliefs;  // each other role, and whom the run takes to play it
    std::string belief;                                        // "takes Eve (dishonest) for B"; empty if it is alone
    std::vector<std::string> freshValues;                      // "Na#1"
    bool isVictim = false;                                     // a formula has none
    bool forgets = false;                                      // it ends where its role forgets everything
  };

  struct Event {
    enum class Kind : std::uint8_t {
      Message,  // an arrow
      Leak,     // a value, or every long-term key, becomes the attacker's
      Action,   // the run `to` reads the clock, passes a check or marks a step
      Clock,    // time passes
      Failure,  // the last event: what went wrong, for the run `to` if the goal is about one
    };

    Kind kind = Kind::Message;
    // Indices into `runs`; nothing stands for the attacker. A send that is delivered unchanged goes from run to run.
    std::optional<std::size_t> from;
    std::optional<std::size_t> to;
    std::string label;  // the message in the notation, or a few words for any other event
    std::string note;   // "meant for Eve", "as if from Alice"; empty if the arrow is what both ends take it for
    std::string sentence;
    Security security = Security::Insecure;  // on another channel, the label is the payload
    std::string key;                         // of a keyed channel
    Guard guard = Guard::None;               // with one, `to` takes values that `from` has, and nothing is sent
    std::vector<std::size_t> stages;         // its rows in the table of stages
    std::string alias;                       // "w2", where the attacker's test calls the message so
  };

  std::string title;                       // "Attack on NS: B keeps Nb secret"
  std::vector<Run> runs;                   // those of the trace, in order, without the attacker's own
  std::vector<Event> events;               // in order; readers see them numbered from 1
  std::vector<std::string> abbreviations;  // "t_1 = h(Na#1)"; the sentence that first uses one also spells it out
  StageTable stages;
};

// The trace must be one that the replay checker has accepted for this protocol.
Story tellAttack(const Protocol& protocol, const Goal& goal, const Trace& trace);
Story tellRefutation(const Protocol& protocol, const Goal& goal, const Refutation& refutation);

// The runs, then the numbered sentences, in lines that start with `indent` spaces. The title is left out.
std::string toText(const Story& story, std::size_t indent = 0);

}  // namespace pedigree
