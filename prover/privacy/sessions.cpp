#include "prover/privacy/sessions.h"

#include <algorithm>

#include "core/narration/desired_run.h"
#include "core/narration/desired_trace.h"

namespace pedigree::privacy {

Protocol sessionsOf(const Protocol& protocol, const std::string& role) {
  const DesiredRun run = desiredRun(protocol);
  Role session{.protocol = protocol.name, .name = role, .cast = run.roles};
  std::vector<Condition> honest;
  for (const std::string& agent : run.roles) {
    if (findConstant(protocol.signature, agent) != nullptr) continue;
    session.symbols.push_back({agent, Symbol::Kind::Agent, {agentType}});
    honest.push_back(Condition::honest({0, Term::name(agent)}));
  }
  for (const DesiredRun::Value& value : run.values)
    session.symbols.push_back(
        {value.name, value.isReused ? Symbol::Kind::Reused : Symbol::Kind::Fresh, {typeOf(value)}});
  session.steps.push_back({.kind = Step::Kind::Guard, .condition = Condition::all(honest)});
  for (std::size_t i = 0; i < run.messages.size(); ++i)
    session.steps.push_back(
        {.kind = Step::Kind::Send, .term = termOf(run.messages[i]), .label = std::to_string(i + 1)});
  return {.name = protocol.name,
          .roleNames = {role},
          .roles = {session},
          .distinct = protocol.distinct,
          .signature = protocol.signature};
}

bool mayRefuseSession(const Protocol& protocol) {
  const DesiredRun run = desiredRun(protocol);
  const auto isFresh = [&](const std::string& name) {
    const DesiredRun::Value* value = findValue(run, name);
    return value != nullptr && !value->isReused;
  };
  return std::ranges::any_of(run.actions, [&](const DesiredRun::Action& action) {
    return action.step.kind == Step::Kind::Once && std::ranges::none_of(namesIn(action.step.term), isFresh);
  });
}

Term inSession(const Protocol& protocol, std::size_t role, const Term& term) {
  const Trace desired = desiredTrace(protocol, role);
  return substitute(term, desired.runs[desired.victim].values);
}

void finishSessions(const Protocol& sessions, Trace& trace) {
  trace.schedule.clear();
  for (std::size_t run = 0; run < trace.runs.size(); ++run)
    trace.schedule.insert(trace.schedule.end(), sessions.roles[trace.runs[run].role].steps.size(), run);
}

Trace unfoldSessions(const Protocol& protocol, std::size_t victim, const Trace& sessions) {
  const Trace desired = desiredTrace(protocol, victim);
  Trace trace{.atoms = sessions.atoms,
              .victim = (sessions.victim * desired.runs.size()) + desired.victim,
              .evidence = sessions.evidence};
  for (const Trace::Run& session : sessions.runs) {
    for (const std::size_t run : desired.schedule) trace.schedule.push_back(trace.runs.size() + run);
    for (Trace::Run run : desired.runs) {
      for (auto& [name, value] : run.values) value = substitute(value, session.values);
      trace.runs.push_back(std::move(run));
    }
  }
  return trace;
}

}  // namespace pedigree::privacy
