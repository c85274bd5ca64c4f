// What one role can make of the terms in a drawing: build them, open them, or only hold them as opaque messages.
//
// Time is the number of the role's own sends, receives and actions so far.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/narration/desired_run.h"

namespace pedigree {

class View {
 public:
  static constexpr std::size_t atTheEnd = SIZE_MAX;

  // At first a role has every name and public key, and the long-term keys that it owns.
  View(const DesiredRun& run, std::string role);

  // Takes a term apart as far as the role can, and with it whatever it held sealed before.
  void learn(const Term& drawn, std::size_t time);

  // From one time until the other, the role computes no shared power and opens nothing under a public or private key.
  void putOffWork(std::size_t time) { thrifty_.emplace_back(time, atTheEnd); }
  void doWork(std::size_t time);

  // From this time on the agent's name stands for whoever is named next. Before it, and in what the role has read by
  // then, the agent is called `earlier`.
  void forget(const std::string& agent, const std::string& earlier, std::size_t time);
  // Takes back the last `forget` of the agent.
  void remember(const std::string& agent);

  [[nodiscard]] bool canBuild(const Term& drawn, std::size_t time = atTheEnd) const;
  // The innermost parts whose lack keeps the role from building the term.
  [[nodiscard]] std::vector<Term> lacks(const Term& drawn) const;
  // Whether the role can tell that a message is this term, by opening it or by building it from its parts.
  [[nodiscard]] bool canCheck(const Term& drawn, std::size_t time = atTheEnd) const;

  // A term that the role can build, with a variable for each part that it cannot check.
  Term see(const Term& drawn, std::size_t time = atTheEnd);
  // The variables that `see` has made, in order.
  [[nodiscard]] const std::vector<Symbol>& opaqueSymbols() const { return opaque_; }

 private:
  struct Lapse {
    Term agent;
    Term earlier;
    std::size_t time = 0;
  };

  [[nodiscard]] std::size_t lastArrival(const Term& drawn, std::size_t time) const;
  [[nodiscard]] std::size_t timeOfReading(const Term& drawn, std::size_t time) const;
  [[nodiscard]] Term nameAt(const Term& name, std::size_t time) const;
  [[nodiscard]] bool holds(const Term& drawn, std::size_t time) const;
  [[nodiscard]] bool isThrifty(std::size_t time) const;
  [[nodiscard]] bool canOpen(const Term& drawn, std::size_t time) const;
  // The term, or an equal power, if the role can put it together from parts that it can build.
  [[nodiscard]] std::optional<Term> composition(const Term& drawn, std::size_t time) const;
  void add(const Term& drawn, std::size_t time);
  Term opaqueVariable(const Term& drawn);

  const DesiredRun* run_;
  std::string role_;
  std::map<Term, std::vector<std::size_t>> arrivals_;  // the first, and the first after each lapse
  std::vector<Lapse> lapses_;
  std::vector<Term> sealed_;
  std::vector<Symbol> opaque_;
  std::vector<std::pair<std::size_t, std::size_t>> thrifty_;
};

// The view of somebody who has no role and hears the whole desired run.
View eavesdropperOn(const DesiredRun& run);

// Any drawn term in the words of a role that has ended: a part that stayed opaque becomes its variable.
Term asSeenBy(const Role& role, const Term& drawn);

}  // namespace pedigree
