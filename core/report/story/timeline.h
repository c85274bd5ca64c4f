// The steps of a trace in their order, with values in place of names. Stories are told from it; it checks nothing.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "core/protocol/protocol.h"
#include "core/protocol/trace.h"
#include "core/report/story/shorthand.h"

namespace pedigree {

class Timeline {
 public:
  struct Moment {
    std::size_t run = 0;
    std::size_t index = 0;  // of the step in its role
    Step step;              // with the run's values
    std::int64_t time = 0;
  };

  Timeline(const Protocol& protocol, const Goal& goal, const Trace& trace);

  [[nodiscard]] const Protocol& protocol() const { return protocol_; }
  [[nodiscard]] const Trace& trace() const { return trace_; }
  [[nodiscard]] const std::vector<Moment>& moments() const { return moments_; }
  [[nodiscard]] const Shorthand& shorthand() const { return shorthand_; }
  // How many moments have passed once the victim has taken the goal's last step.
  [[nodiscard]] std::size_t claim() const { return claim_; }

  [[nodiscard]] const Role& role(std::size_t run) const;
  // Equal powers are written alike.
  [[nodiscard]] Term value(std::size_t run, const Term& term) const;
  [[nodiscard]] Term agent(std::size_t run) const;
  [[nodiscard]] std::size_t stepsTaken(std::size_t run, std::size_t momentsPassed) const;
  [[nodiscard]] bool isDishonest(const Term& agent) const;
  // Whether the run only stands for a way in which the attacker gets a value.
  [[nodiscard]] bool isAttackers(std::size_t run) const { return role(run).disclosure != Role::Disclosure::None; }
  [[nodiscard]] std::int64_t lifetime(const std::string& name) const;
  // "Alice as A", with the run's number where that alone would not tell two runs apart, or the evidence cites one.
  [[nodiscard]] std::string title(std::size_t run) const;

 private:
  const Protocol& protocol_;
  const Trace& trace_;
  std::vector<Moment> moments_;
  Shorthand shorthand_;
  std::size_t claim_ = 0;
};

}  // namespace pedigree
