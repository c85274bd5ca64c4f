// Channels with security properties, after Sprenger and Basin, "Refining Security Protocols", Table 2.
//
// A message on a channel is a term: its payload, encrypted under the channel's writing key. The writing key and the
// reading key are functions of what gives access, which is k(A -> B) for a static channel and the key of a keyed one.
// Where a channel does not protect one end, the attacker has that end's key without having the access.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "core/term/term.h"

namespace pedigree {

enum class Security : std::uint8_t { Insecure, Confidential, Authentic, Secure };

bool isConfidential(Security security);
bool isAuthentic(Security security);
std::string toString(Security security);  // "authentic"

struct ChannelMessage {
  Security security = Security::Insecure;
  Term access;
  Term payload;
};

// On an insecure channel, the term is the payload.
Term termOf(const ChannelMessage& message);
ChannelMessage channelMessageOf(const Term& term);

// For the name of a function that makes a channel's keys: the one that makes the key of the other end.
std::optional<std::string> otherEndOf(const std::string& function);
// Whether the attacker has every value of the function.
bool isOpenEnd(const std::string& function);

}  // namespace pedigree
