#include "core/spdl/language/labels.h"

#include <algorithm>
#include <set>

#include "core/spdl/language/clash.h"
#include "core/spdl/language/model.h"
#include "core/spdl/language/spelling.h"

namespace pedigree::spdl {
namespace {

// Which receives wait for their sends.
enum class Patience : std::uint8_t { None, Paired, All };

std::string route(const Step& step) {
  return "from " + spell(step.from) + " to " + spell(step.to);
}

std::string withType(const Term& term, const Role& role) {
  const Symbol* symbol = term.is(Term::Kind::Name) ? findSymbol(role, term.label()) : nullptr;
  if (symbol == nullptr || symbol->types.size() != 1) return spell(term);
  return (symbol->kind == Symbol::Kind::Fresh ? "its own fresh " : "the ") + symbol->types.front() + " " + symbol->name;
}

std::optional<std::string> mismatch(const Role& sender, const Step& send, const Role& receiver, const Step& receive,
                                    const Signature& signature) {
  const std::string start = "send_" + send.label + " and recv_" + send.label + " do not match: ";
  if (send.from != receive.from || send.to != receive.to) {
    return start + "one goes " + route(send) + " and the other " + route(receive);
  }
  const auto clash = findClash({send.term, sender}, {receive.term, receiver}, signature, Casting::AsWritten);
  if (!clash) return std::nullopt;
  return start + sender.name + " sends " + withType(*clash->first, sender) + " where " + receiver.name + " expects " +
         withType(*clash->second, receiver);
}

// For each role, how many of its steps come before the goal.
std::vector<std::size_t> stepsBefore(const Protocol& protocol, const Goal& goal,
                                     const std::map<std::string, Event>& sends) {
  std::vector<std::size_t> reached(protocol.roles.size());
  std::vector<Event> ends{{goal.role, goal.steps}};
  while (!ends.empty()) {
    const Event end = ends.back();
    ends.pop_back();
    for (std::size_t& next = reached[end.role]; next < end.step; ++next) {
      const Step& step = protocol.roles[end.role].steps[next];
      const auto send = sends.find(step.label);
      if (step.kind != Step::Kind::Receive || send == sends.end()) continue;
      ends.push_back({send->second.role, send->second.step + 1});
    }
  }
  return reached;
}

std::vector<Synchronisation::Link> linksBefore(const Protocol& protocol, const Goal& goal,
                                               const std::map<std::string, Event>& sends) {
  const std::vector<std::size_t> reached = stepsBefore(protocol, goal, sends);
  std::vector<Synchronisation::Link> links;
  std::set<std::size_t> linked{goal.role};
  for (std::size_t role = 0; role < reached.size(); ++role) {
    for (std::size_t i = 0; i < reached[role]; ++i) {
      const Step& step = protocol.roles[role].steps[i];
      if (step.kind != Step::Kind::Receive || isUnpaired(step)) continue;
      const Event send = sends.at(step.label);
      links.push_back({send.role, send.step, role, i});
      linked.insert({role, send.role});
    }
  }
  // Of a role that comes before the claim only by unpaired labels, Scyther still asks that it has some run.
  for (std::size_t role = 0; role < reached.size(); ++role) {
    if (reached[role] > 0 && !linked.contains(role)) links.push_back({role, 0, role, 0});
  }
  return links;
}

}  // namespace

std::map<std::string, Event> eventsByLabel(const Protocol& protocol, Step::Kind kind) {
  std::map<std::string, Event> events;
  for (std::size_t role = 0; role < protocol.roleNames.size(); ++role) {
    const std::vector<Step>& steps = protocol.roles[role].steps;
    for (std::size_t i = 0; i < steps.size(); ++i) {
      if (steps[i].kind == kind) events.try_emplace(steps[i].label, Event{role, i});
    }
  }
  return events;
}

std::vector<Event> intendedOrder(const Protocol& protocol) {
  const std::map<std::string, Event> sends = eventsByLabel(protocol, Step::Kind::Send);
  std::vector<std::size_t> next(protocol.roleNames.size());
  std::vector<Event> order;
  // The role that moved last is asked first, so that its steps stay together.
  const auto advance = [&](Patience patience) {
    for (std::size_t i = 0; i < next.size(); ++i) {
      const std::size_t role = (i + (order.empty() ? 0 : order.back().role)) % next.size();
      if (next[role] == protocol.roles[role].steps.size()) continue;
      const Step& step = protocol.roles[role].steps[next[role]];
      const auto send = step.kind == Step::Kind::Receive ? sends.find(step.label) : sends.end();
      const bool isEarly = send != sends.end() && next[send->second.role] <= send->second.step;
      if (isEarly && patience > (isUnpaired(step) ? Patience::Paired : Patience::None)) continue;
      order.push_back({role, next[role]++});
      return true;
    }
    return false;
  };
  while (advance(Patience::All) || advance(Patience::Paired) || advance(Patience::None)) {
  }
  return order;
}

void checkLabels(const Protocol& protocol, const Signature& signature, Diagnostics& diagnostics) {
  const std::map<std::string, Event> sends = eventsByLabel(protocol, Step::Kind::Send);
  std::set<std::string> seen;
  for (const Role& role : protocol.roles) {
    for (const Step& step : role.steps) {
      if (!isCommunication(step)) continue;
      const std::string event = (step.kind == Step::Kind::Send ? "send_" : "recv_") + step.label;
      const auto send = sends.find(step.label);
      std::optional<std::string> complaint;
      if (!seen.insert(event).second) {
        complaint = "protocol " + protocol.name + " already has a " + event;
      } else if (step.kind == Step::Kind::Send || isUnpaired(step)) {
        continue;
      } else if (send == sends.end()) {
        complaint = "no role has a send_" + step.label + "; if none is meant to, write recv_!" + step.label;
      } else {
        const Role& sender = protocol.roles[send->second.role];
        complaint = mismatch(sender, sender.steps[send->second.step], role, step, signature);
      }
      if (complaint) diagnostics.push_back(errorAt(step.place, *complaint));
    }
  }
}

void linkLabels(Protocol& protocol) {
  const std::map<std::string, Event> sends = eventsByLabel(protocol, Step::Kind::Send);
  for (Goal& goal : protocol.goals) {
    if (auto* claim = std::get_if<Synchronisation>(&goal.property)) claim->links = linksBefore(protocol, goal, sends);
  }
}

}  // namespace pedigree::spdl
