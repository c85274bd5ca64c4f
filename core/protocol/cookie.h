// Which `own` secrets are used as JFK uses its cookie key: only ever to hash or encrypt something fresh.
//
// Nothing that is made with such a key is the same in two runs, so it says nothing about who its owner is, and a
// server may share one among all the names that it answers for. Any other secret goes with its owner's name.
#pragma once

#include <set>

#include "core/protocol/protocol.h"

namespace pedigree {

struct OwnSecrets {
  std::set<Term> cookieKeys;
  std::set<Term> personal;
};

// Those of the agent in this role, in the words of the role.
OwnSecrets ownSecretsOf(const Protocol& protocol, const std::string& role);

}  // namespace pedigree
