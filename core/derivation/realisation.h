// Rules that take a channel protocol towards cryptography, after Sprenger and Basin, "Refining Security Protocols",
// sections 3.6 and 4.6. They apply whether or not the result is secure; the edge's obligations tell.
#pragma once

#include <cstdint>

#include "core/derivation/drawing.h"

namespace pedigree {

enum class Primitive : std::uint8_t { Signature, KeyedHash, PublicKey, SharedKey };
enum class Ticket : std::uint8_t { Beside, Inside };

// `numbers` are those of messages. Both throw DerivationError.

// Without numbers, it takes each channel that the primitive has a key for.
Drawing realise(const Drawing& parent, Primitive primitive, const std::vector<Term>& numbers);
// The sender puts the message with its last one to a third role, which passes it on.
Drawing forward(const Drawing& parent, Ticket ticket, const std::vector<Term>& numbers);

}  // namespace pedigree
