// Random Diffie-Hellman exchanges: two or three exponents, halves that are vouched for or not, and keys made from them.
#pragma once

#include <string>

#include "tests/property/dice.h"

namespace pedigree::property {

std::string randomExchange(const Choices& choices, const std::string& name);

}  // namespace pedigree::property
