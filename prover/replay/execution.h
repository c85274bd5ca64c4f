// A trace that has been executed step by step: what each run did, when, and what the attacker knows at the end.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/protocol/reveal.h"
#include "prover/replay/knowledge.h"

namespace pedigree::replay {

struct ExecutedRun {
  std::size_t roleIndex = 0;
  const Role* role = nullptr;
  Substitution values;               // only those that the run has come to hold
  std::vector<std::size_t> moments;  // when it took each step; the trace's first step is at moment 1
  Term agent;
  std::vector<Term> cast;

  [[nodiscard]] bool hasTaken(std::size_t steps, std::size_t byMoment) const;
  // In normal form; nothing if the term holds a variable that the run has not bound.
  [[nodiscard]] std::optional<Term> valueOf(const Term& term) const;
  // The same, but throws a Flaw where there is no value.
  [[nodiscard]] Term ground(const Term& term) const;
};

class Execution {
 public:
  // Throws a Flaw unless the trace is an execution in which the victim, with an honest cast, reaches the goal.
  Execution(const Protocol& protocol, const Goal& goal, const Trace& trace, Matching matching);
  Execution(const Execution&) = delete;
  Execution& operator=(const Execution&) = delete;

  [[nodiscard]] const std::vector<ExecutedRun>& runs() const { return runs_; }
  [[nodiscard]] const Protocol& protocol() const { return protocol_; }
  [[nodiscard]] const Trace& trace() const { return trace_; }
  [[nodiscard]] const ExecutedRun& victim() const { return runs_[trace_.victim]; }
  [[nodiscard]] const Knowledge& knowledge() const { return knowledge_; }
  // The moment at which the victim takes the goal's last step, and the moment of the trace's last step.
  [[nodiscard]] std::size_t claimMoment() const;
  [[nodiscard]] std::size_t lastMoment() const { return trace_.schedule.size(); }
  [[nodiscard]] const Universe& universe() const { return universe_; }
  [[nodiscard]] std::int64_t timeAt(std::size_t moment) const;
  [[nodiscard]] std::int64_t lifetime(const std::string& name) const;
  // Of a run of the goal's role: whether the agents that the goal assumes to be honest are.
  [[nodiscard]] bool hasHonestCast(const ExecutedRun& run) const;

 private:
  void start(const Trace::Run& given);
  void checkDistinct(const ExecutedRun& run) const;
  void checkVictim() const;
  void checkClock() const;
  void checkOnlyListening() const;
  void reveal(const std::vector<Revelation>& revelations, std::size_t moments);
  void advance(std::size_t index, std::size_t moment);
  [[nodiscard]] bool allows(const ExecutedRun& run, const Step& step, std::int64_t now) const;
  [[nodiscard]] bool isYoung(const Term& timestamp, const std::string& lifetimeName, std::int64_t now) const;
  [[nodiscard]] bool hasSeen(const ExecutedRun& run, const Term& checked) const;
  [[nodiscard]] bool canFit(const ExecutedRun& run, const Step& step) const;

  const Protocol& protocol_;
  const Goal& goal_;
  const Trace& trace_;
  Universe universe_;
  Knowledge knowledge_;
  std::vector<ExecutedRun> runs_;
  // What each run of a drawn role can build. Other notations let a role send what it likes.
  std::map<std::size_t, Knowledge> held_;
  std::set<std::pair<Term, Term>> accepted_;  // each agent, with what it has accepted once
};

}  // namespace pedigree::replay
