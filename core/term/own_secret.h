// A secret that an agent has for all its runs, as `B: own K` declares it.
//
// It is a hash of the agent's private key, so whoever has that key has the secret. It is written K(Bob).
#pragma once

#include <optional>
#include <string>

#include "core/term/term.h"

namespace pedigree {

Term ownSecret(const std::string& name, const Term& owner);
// For the function of an application: the secret's name, if it makes one.
std::optional<std::string> secretMadeBy(const std::string& function);
bool isOwnSecret(const Term& term);

}  // namespace pedigree
