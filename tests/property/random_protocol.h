// Small random protocols in the notation, with goals of every kind.
//
// A protocol is a function of a list of choices in which 0 is always the plainest. RapidCheck shrinks the choices of a
// protocol that fails a property, and so shrinks the protocol.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace pedigree::property {

using Choices = std::vector<std::uint8_t>;

// A timed protocol may also have timestamps, replay caches, leaks and channels, and goals about them.
enum class Style : std::uint8_t { Plain, Timed };

// Its roles are A, B and perhaps S. Each sender builds its message from what it knows, so nearly all are valid.
std::string randomProtocol(const Choices& choices, const std::string& name, Style style);

}  // namespace pedigree::property
