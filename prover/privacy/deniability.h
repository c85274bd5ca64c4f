// Decides deniability: whether a dishonest peer could have made up what it shows a judge of a desired run.
#pragma once

#include "prover/search/search.h"

namespace pedigree::privacy {

struct Forgery {
  // The trace is an execution in which the agent has no run with the peer, and the attacker ends up with a transcript
  // that the judge cannot tell from a true one. An exhaustive finding shows that there is none.
  search::Finding finding;
  std::size_t runs = 0;           // of honest agents, in that trace
  std::optional<Trace> evidence;  // if there is none: the desired run, and which of its messages convinces the judge
};

Forgery forge(const Protocol& protocol, const Goal& goal, const search::Options& options, Limits& limits);

}  // namespace pedigree::privacy
