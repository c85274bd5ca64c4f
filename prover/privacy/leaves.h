// Where the hidden value or the guess can stand in the steps of an ideal protocol, as far as shapes and types tell.
//
// A leaf is a part that can be one of the two. A capsule is an encryption, a hash or a power: a term that is compared
// as a whole. Pairs and keys are no capsules, and a leaf that only they enclose is exposed.
#pragma once

#include "prover/privacy/ideal.h"

namespace pedigree::privacy {

struct Capsule {
  std::size_t role = 0;
  std::size_t steps = 0;  // a run has put it together after this many
  Term term;
};

// An `own` secret, or the generator raised to one. Like sk(A) and pk(A), these are keys.
bool isPersonalKey(const Term& term);
bool isCapsule(const Term& term);
bool isLeaf(const Ideal& ideal, const Role& role, const Term& term);

// Those that runs send, at any depth, or keep in a cache.
std::vector<Capsule> capsulesMadeIn(const Ideal& ideal);
bool mayMeet(const Protocol& protocol, const Capsule& one, const Capsule& other);

// Why the leaves may not be all the places of the hidden value; empty if they are.
std::string gapInLeaves(const Ideal& ideal);

}  // namespace pedigree::privacy
