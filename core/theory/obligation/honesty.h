// What honest agents do in a protocol, as formulas that are true of it by construction.
#pragma once

#include <vector>

#include "core/narration/view.h"
#include "core/theory/obligation/obligation.h"

namespace pedigree {

// A part of a message on which an honesty assumption hangs.
struct TriggerTerm {
  std::size_t message = 0;  // from 0
  Term drawn;
  Term seen;         // by the message's recipient
  std::string name;  // "2" for the first in the second message, then "2_2"
  const Role* recipient = nullptr;
};

inline std::string honestyName(const TriggerTerm& trigger) {
  return "honesty_" + trigger.name;
}
inline std::string rationalityName(const TriggerTerm& trigger) {
  return "rationality_" + trigger.name;
}

// A compound part of a send that no earlier step of its role mentions. Only there can a run be the first to send a
// term: one that it has from a variable, or from an earlier step, would have been sent before.
struct BuildingSite {
  const Role* role = nullptr;
  std::size_t step = 0;
  Term part;
};

std::vector<BuildingSite> buildingSitesOf(const Protocol& protocol);

// The key of a keyed hash, a signature or a symmetric encryption: a term that only holders of the key can make.
std::optional<Term> keyOf(const Term& term);

// The values right inside an encryption or a hash that an eavesdropper does not learn. While one of them stays
// secret, the attacker cannot make the term either.
std::vector<Term> hiddenValuesIn(const DesiredRun& run, const View& eavesdropper, const Term& term);

// For each message, the part that a `trigger` statement names, or else each term of those two kinds that its recipient
// checks. A term that a role gets again, as it does the hashes of a transcript, is listed only the first time.
std::vector<TriggerTerm> triggersOf(const Protocol& protocol, const DesiredRun& run, const Checkpoint& checkpoint);

// If an honest agent is the first to send a term of this form, then it built the term in one of the role steps that
// can, after that role's earlier steps.
Fact honestyAssumption(const Protocol& protocol, const std::vector<BuildingSite>& sites, const TriggerTerm& trigger,
                       const Checkpoint& checkpoint);

// Honest agents' long-term keys are secret, for each kind of key that no message carries; trusted agents are honest;
// and declared functions are hashes.
std::vector<Fact> generalFacts(const Protocol& protocol, const DesiredRun& run);

// Whether some message has a long-term key of this kind where it could be read.
bool carriesKeys(const DesiredRun& run, Term::Kind kind);

}  // namespace pedigree
