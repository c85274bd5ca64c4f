#include "prover/privacy/sessions.h"

#include <algorithm>

#include "core/narration/desired_run.h"
#include "core/protocol/desired_trace.h"
#include "core/protocol/reveal.h"
#include "prover/replay/replay.h"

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
  for (const DesiredRun::Value& value : run.values) {
    const Symbol::Kind made = value.isReused ? Symbol::Kind::Reused : Symbol::Kind::Fresh;
    session.symbols.push_back({value.name, value.isTime ? Symbol::Kind::Variable : made, {typeOf(value)}});
    if (value.isTime) session.steps.push_back({.kind = Step::Kind::Stamp, .term = Term::name(value.name)});
  }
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
  Substitution drawn;
  for (const Symbol& symbol : protocol.roles[role].symbols) {
    if (symbol.standsFor) drawn.emplace(symbol.name, *symbol.standsFor);
  }
  return substitute(term, drawn);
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
              .lifetimes = desired.lifetimes,
              .evidence = sessions.evidence,
              .distinction = sessions.distinction};
  for (const Trace::Run& session : sessions.runs) {
    for (const std::size_t run : desired.schedule) trace.schedule.push_back(trace.runs.size() + run);
    for (Trace::Run run : desired.runs) {
      for (auto& [name, value] : run.values) value = substitute(value, session.values);
      trace.runs.push_back(std::move(run));
    }
  }
  return trace;
}

// A session stands for all the runs of one desired run. What the attacker knows in the end does not depend on when a
// secret was revealed, nor on how far the victim had got by then.
search::Finding overhear(const Protocol& protocol, const Goal& goal, const search::Options& options, Limits& limits) {
  const Protocol sessions = sessionsOf(protocol, protocol.roles[goal.role].name);
  Goal overheard{.steps = sessions.roles.front().steps.size(),
                 .property = Secrecy{inSession(protocol, goal.role, std::get<Secrecy>(goal.property).value)}};
  for (const Reveal& reveal : revealsOf(goal))
    overheard.though.push_back({reveal.extent, inSession(protocol, goal.role, reveal.term)});
  search::Finding finding = search::find(sessions, overheard, search::Quarry::Attack, {options.maxRuns}, limits);
  if (!finding.trace) return finding;
  finishSessions(sessions, *finding.trace);
  finding.trace = unfoldSessions(protocol, goal.role, *finding.trace);
  if (const auto flaw = flawInAttack(protocol, goal, *finding.trace))
    return {.doubt = "the roles would not go through with the runs that give the secret away (" + *flaw + ")"};
  return finding;
}

}  // namespace pedigree::privacy
