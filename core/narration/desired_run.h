// The desired run: the messages and fresh values of a drawing, with names checked and abbreviations written out.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "core/protocol/protocol.h"

namespace pedigree {

struct DesiredRun {
  struct Value {
    std::string name;
    std::string role;
    bool isKey = false;
    std::size_t messagesBefore = 0;
  };

  std::vector<std::string> roles;
  std::vector<std::string> functions;  // all that a term may apply
  std::vector<Value> values;
  std::vector<std::string> generators;  // undeclared names that are the base of a power; they are public
  Substitution abbreviations;           // themselves written out
  std::vector<Message> messages;
  std::vector<Margin> margins;  // one for each message
};

// The result can be relied on only if no error was added.
DesiredRun desiredRun(const Protocol& protocol, Diagnostics& diagnostics);
DesiredRun desiredRun(const Protocol& validProtocol);

const DesiredRun::Value* findValue(const DesiredRun& run, const std::string& name);

// Each adds an error, with a suggestion, unless the run knows all the names.
bool checkRole(const DesiredRun& run, const std::string& role, const Margin& margin, Diagnostics& diagnostics);
bool checkTerm(const DesiredRun& run, const Term& drawn, const Margin& margin, Diagnostics& diagnostics);

// One end of a message. Messages count from 0.
struct Event {
  std::size_t message = 0;
  bool isSend = true;
  bool operator==(const Event&) const = default;
};

const std::string& roleAt(const DesiredRun& run, Event event);
// The event and all that the drawing puts before it, by the order on a lifeline and along arrows. In order.
std::vector<Event> pastOf(const DesiredRun& run, Event event);

}  // namespace pedigree
