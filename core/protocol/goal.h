// What is claimed of a run. Terms are in the view of the claiming role unless a comment says otherwise.
//
// A goal is about any run of its role that has taken `steps` steps and whose cast is all honest.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "core/logic/formula.h"
#include "core/notation/source.h"
#include "core/protocol/role.h"

namespace pedigree {

// The attacker never derives `value`.
struct Secrecy {
  Term value;
  bool afterKeysLeak = false;  // every long-term key is the attacker's once the run has taken its steps
};

// By then some run of `partner` has taken `partnerSteps` steps (one at least), and its `theirs` equals our `ours`.
// Both are tuples that start with the agents in the two roles. Injective: at no time are there more runs that make
// this claim with that value than there are such partners.
struct Agreement {
  std::size_t partner = 0;  // an index into the protocol's roles
  std::size_t partnerSteps = 0;
  Term ours;
  Term theirs;
  bool injective = false;
};

// There are actions that fit `actions`, one after another as `order` says.
struct Authenticity {
  struct Action {
    // One of the run's own steps. Otherwise it is any send or receive of exactly `term` by the agent in role
    // `partner`, in whatever run and role.
    std::optional<std::size_t> ownStep;
    Step::Kind kind = Step::Kind::Send;
    Term term;
    std::string label;  // the message's number
  };

  std::string partner;
  std::vector<Action> actions;
  std::vector<std::pair<std::size_t, std::size_t>> order;  // indices into `actions`: first comes before second
  std::vector<std::string> unseen;                         // values that the role never sees; any will do
};

// SPDL's Alive: each of these agents has taken a step in some run that is not a helper's.
// Weakagree, with `sameAgents`: and that run's cast is the same set of agents as ours.
struct Aliveness {
  std::vector<std::string> roles;
  bool sameAgents = false;
};

// SPDL's Niagree: there is one run for each other role that `links` names such that both ends of each link have been
// taken, with the same sender, recipient and term. Nisynch, with `ordered`: and each send came before its receive.
struct Synchronisation {
  struct Link {
    std::size_t sender = 0;  // indices into the protocol's roles, and into those roles' steps
    std::size_t sendStep = 0;
    std::size_t receiver = 0;
    std::size_t receiveStep = 0;
  };

  std::vector<Link> links;
  bool ordered = false;
};

// SPDL's Commit: the agent in role `partner`, in a run of that role, has passed a Signal step whose term is `signal`.
struct Commitment {
  std::size_t partner = 0;
  Term signal;
};

// SPDL's Reachable. It is proved when a run gets this far, and vacuous when none can.
struct Reachability {};

// A closed formula that holds of every execution. It belongs to no role.
struct Conjecture {
  Formula formula;
  bool isLemma = false;  // later goals may use it once it is proved
};

using Property =
    std::variant<Secrecy, Agreement, Authenticity, Aliveness, Synchronisation, Commitment, Reachability, Conjecture>;

struct Goal {
  std::string name;
  std::string statement;  // in the author's words: "A keeps x secret"
  std::size_t role = 0;   // an index into the protocol's roles
  std::size_t steps = 0;
  Property property;
  Place place;
  std::optional<StatedGoal> stated;  // in the words of a drawing
  std::string digest;                // see core/derivation/digest.h; empty where it is computed on demand
};

}  // namespace pedigree
