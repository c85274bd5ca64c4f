// Induction over the powers that the attacker knows.
//
// A role that raises what it receives and passes the result on lets the search explain Z^x by a Z'^x that the attacker
// knew earlier, and so on for ever. But of all the powers with the exponent x, the attacker knows one first, and that
// one has no such explanation. Asking for it loses no execution, and ends the pattern if it has no other.
#pragma once

#include "prover/search/pattern.h"

namespace pedigree::search {

// Asks for the first power of the need's kind, if the need repeats a later one and nobody has asked yet.
bool askForFirstPower(Pattern& pattern, Index need);

// False if one that was asked for comes out of a message that is sent after the attacker knows another of its kind.
bool keepsPowersFirst(Pattern& pattern);

}  // namespace pedigree::search
