#include "core/protocol/cookie.h"

#include <algorithm>

#include "core/protocol/usage.h"
#include "core/term/own_secret.h"

namespace pedigree {
namespace {

// Whether the secret stands only in hashes and keys of terms that are new in each run, or that the role was sent.
bool isCovered(const Term& secret, const Term& sent, const Role& role, const std::set<Term>& received) {
  if (received.contains(sent) || !contains(sent, secret)) return true;
  if (sent == secret) return false;
  const auto covers = [&](const Term& part) { return isCovered(secret, part, role, received); };
  if (sent.is(Term::Kind::Application) && isUniqueToRun(role, sent)) return true;
  if (sent.is(Term::Kind::Encryption) && isUniqueToRun(role, sent)) return covers(sent.left());
  return std::ranges::all_of(sent.parts(), covers);
}

bool isCookieKeyIn(const Role& role, const Term& secret) {
  std::set<Term> received;
  for (const Step& step : role.steps) {
    if (step.kind == Step::Kind::Send && !isCovered(secret, step.term, role, received)) return false;
    if (step.kind != Step::Kind::Receive) continue;
    for (const Term& field : valuesIn(step.term)) {
      // To check a term that no run has made fresh is to compare the secret itself.
      if (contains(field, secret) && std::ranges::none_of(namesIn(field), [&](const std::string& name) {
            const Symbol* symbol = findSymbol(role, name);
            return symbol != nullptr && (symbol->kind == Symbol::Kind::Fresh || symbol->kind == Symbol::Kind::Variable);
          }))
        return false;
      received.insert(field);
    }
  }
  return true;
}

}  // namespace

OwnSecrets ownSecretsOf(const Protocol& protocol, const std::string& role) {
  OwnSecrets secrets;
  for (const Creation& creation : statementsOf<Creation>(protocol.statements)) {
    if (creation.span != Creation::Span::Agent || creation.role != role) continue;
    for (const std::string& name : creation.names) {
      const Term secret = ownSecret(name, Term::name(role));
      const bool isCookieKey =
          std::ranges::all_of(protocol.roles, [&](const Role& one) { return isCookieKeyIn(one, secret); });
      (isCookieKey ? secrets.cookieKeys : secrets.personal).insert(secret);
    }
  }
  return secrets;
}

}  // namespace pedigree
