#include "core/spdl/writing/translation.h"

#include <algorithm>

#include "core/spdl/language/model.h"
#include "core/spdl/language/spelling.h"

namespace pedigree::spdl {

using Kind = Vocabulary::Kind;

std::string constantWord(const Constant& constant, const Protocol& protocol, Vocabulary& vocabulary) {
  if (std::ranges::count(constant.types, agentType) == 0) return vocabulary.word(Kind::Constant, constant.name);
  const bool isRole = std::ranges::count(protocol.roleNames, constant.name) > 0;
  return vocabulary.word(Kind::Agent, constant.name, isRole ? "Trusted" + constant.name : "");
}

std::string Translation::wordFor(const std::string& name) {
  const Symbol* symbol = findSymbol(role_, name);
  const Constant* constant = findConstant(protocol_.signature, name);
  if (symbol == nullptr && constant != nullptr && std::ranges::count(role_.cast, name) == 0) {
    return constantWord(*constant, protocol_, vocabulary_);
  }
  // When Scyther checks that a send fits its receive, it takes variables of one name to be one variable.
  const bool isPartOfDrawing = symbol != nullptr && symbol->standsFor;
  return vocabulary_.word(Kind::Local, isPartOfDrawing ? name + "-" + role_.name : name);
}

bool Translation::isFunction(const Term& key) const {
  if (!key.is(Term::Kind::Name) || findSymbol(role_, key.label()) != nullptr) return false;
  const Constant* constant = findConstant(protocol_.signature, key.label());
  const Term applied = Term::encryption(Term(), key);
  return (constant != nullptr && std::ranges::count(constant->types, functionType) > 0) ||
         inverseKey(protocol_.signature, applied) != applied;
}

Term Translation::translate(const Term& term) {
  if (term.is(Term::Kind::Name)) return Term::name(wordFor(term.label()));
  if (term.is(Term::Kind::Text)) return Term::name(vocabulary_.word(Kind::Text, term.label()));
  if (term.is(Term::Kind::SharedKey)) {
    return Term::application(vocabulary_.word(Kind::Hash, "of two-way keys", "shared"), orderedKey(term));
  }
  if (term.is(Term::Kind::Application)) {
    // A hash function that is also a value has its declaration among the constants.
    const bool isConstant = findConstant(protocol_.signature, term.label()) != nullptr && !protocol_.isNarration;
    return Term::application(vocabulary_.word(isConstant ? Kind::Constant : Kind::Hash, term.label()),
                             translate(term.left()));
  }
  if (term.is(Term::Kind::Encryption) && isFunction(term.right())) {
    return Term::application(wordFor(term.right().label()), translate(term.left()));
  }
  return mapParts(term, [&](const Term& part) { return translate(part); });
}

Term Translation::orderedKey(const Term& key) {
  const std::pair<std::string, std::string> owners =
      std::minmax({spell(translate(key.left())), spell(translate(key.right()))});
  if (owners.first == owners.second) return Term::directedKey(Term::name(owners.first), Term::name(owners.first));
  const auto variable = [&](const std::string& which) {
    return vocabulary_.word(Kind::Local, which + " " + owners.first + " " + owners.second,
                            which + owners.first + owners.second);
  };
  const Ordering& ordering = orderings_[owners] = {variable("first"), variable("second")};
  return Term::directedKey(Term::name(ordering.first), Term::name(ordering.second));
}

}  // namespace pedigree::spdl
