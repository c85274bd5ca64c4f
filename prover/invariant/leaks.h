// Breaks up the obligation that each transition publishes only what is ok (Cohen, sections 4.3 and 4.6).
#pragma once

#include <string>
#include <vector>

#include "core/logic/checkpoint.h"
#include "core/protocol/transitions.h"

namespace pedigree {

// A part of a transition's output, and when it lies bare.
struct Leak {
  const Transition* transition = nullptr;
  Term term;
  Formula condition;
  std::string wording;       // the condition as the paper writes it: "p2 /\ dk(k(B))"
  std::vector<Term> opened;  // the keys of the encryptions around it, up to the nearest annotation
};

struct Leaks {
  std::vector<Leak> primes;       // encryptions, hashes and keys: these are ok by definition under their condition
  std::vector<Leak> values;       // anything else: it has to be proved ok
  std::vector<Leak> annotations;  // whose labels have to be proved
};

Leaks leaksOf(const TransitionSystem& system, const Checkpoint& checkpoint = {});

// That the term is one of the primes, and that prime's condition holds.
Formula isPrime(const TransitionSystem& system, const Leaks& leaks, const Term& form,
                const Checkpoint& checkpoint = {});

// Whether it is the key of a channel's end that the channel does not protect. The attacker has all of these.
bool isUnprotectedEnd(const Term& key);

// Whether `ok` is defined for such a term by how the attacker can make it and by the primes.
bool canBePrime(const TransitionSystem& system, const Term& term);

}  // namespace pedigree
