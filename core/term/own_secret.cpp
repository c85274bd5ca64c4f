#include "core/term/own_secret.h"

#include <string_view>

namespace pedigree {
namespace {

// No function in a file has a space in its name.
constexpr std::string_view secretPrefix = "own ";

}  // namespace

Term ownSecret(const std::string& name, const Term& owner) {
  return Term::application(std::string(secretPrefix) + name, Term::privateKey(owner));
}

std::optional<std::string> secretMadeBy(const std::string& function) {
  return function.starts_with(secretPrefix) ? std::optional(function.substr(secretPrefix.size())) : std::nullopt;
}

bool isOwnSecret(const Term& term) {
  return term.is(Term::Kind::Application) && term.label().starts_with(secretPrefix) &&
         term.left().is(Term::Kind::PrivateKey);
}

}  // namespace pedigree
