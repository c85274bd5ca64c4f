#include "core/algebra/equation.h"

#include <algorithm>

#include "core/text/membership.h"

namespace pedigree {
namespace {

class Analysis {
 public:
  Analysis(const Equation& equation, const std::vector<std::string>& declared)
      : equation_(equation), declared_(declared) {}

  std::vector<Opening> openings() {
    const Term all = tuple(equation_.arguments);
    for (const Term& part : subterms(Term::pair(all, equation_.result))) checkForm(part);
    const bool isCheck = equation_.result.is(Term::Kind::Text);
    if (!isCheck && !contains(all, equation_.result))
      throw Unsupported{"its result has to be a part of an argument, or a constant in quotes"};
    const auto principal = std::ranges::find_if(equation_.arguments, [&](const Term& argument) {
      return isDeclared(argument) && namesIn(argument) == namesIn(all) &&
             (isCheck || contains(argument, equation_.result));
    });
    if (principal == equation_.arguments.end())
      throw Unsupported{"one argument has to apply a declared function, and to hold the result and all the variables"};
    std::vector<Term> keys(equation_.arguments.begin(), principal);
    keys.insert(keys.end(), principal + 1, equation_.arguments.end());
    if (isCheck) return {{*principal, keys, std::nullopt}};
    descend(*principal, keys);
    return openings_;
  }

 private:
  [[nodiscard]] bool isDeclared(const Term& term) const {
    return term.is(Term::Kind::Application) && has(declared_, term.label());
  }

  static void checkForm(const Term& part) {
    const bool isKey = part.is(Term::Kind::PublicKey) || part.is(Term::Kind::PrivateKey);
    if (isKey && !part.left().is(Term::Kind::Name))
      throw Unsupported{"in " + toString(part) + ", the owner is no variable"};
    if (!isKey && !part.parts().empty() && !part.is(Term::Kind::Pair) && !part.is(Term::Kind::Application))
      throw Unsupported{toString(part) +
                        " has a meaning of its own; use variables, constants, tuples, functions, pk and sk"};
  }

  // `around` is all that it takes to build the arguments, given this part.
  void descend(const Term& part, std::vector<Term> around) {
    if (part == equation_.result) return;
    if (isDeclared(part)) {
      openings_.push_back({part, keysAmong(around, part), equation_.result});
    } else if (!part.is(Term::Kind::Pair)) {
      throw Unsupported{"nothing comes out of " + toString(part)};
    }
    const bool isLeft = contains(part.left(), equation_.result);
    if (part.is(Term::Kind::Pair)) around.push_back(isLeft ? part.right() : part.left());
    descend(isLeft ? part.left() : part.right(), std::move(around));
  }

  // What has none of the part's variables, anybody can make up.
  static std::vector<Term> keysAmong(const std::vector<Term>& terms, const Term& sealed) {
    std::vector<Term> keys;
    for (const Term& term : terms) {
      const std::set<std::string> names = namesIn(term);
      const auto isFixed = [&](const std::string& name) { return contains(sealed, Term::name(name)); };
      if (std::ranges::none_of(names, isFixed)) continue;
      if (std::ranges::all_of(names, isFixed)) {
        keys.push_back(term);
      } else if (term.is(Term::Kind::Pair)) {
        std::ranges::move(keysAmong(term.parts(), sealed), std::back_inserter(keys));
      } else {
        throw Unsupported{"to open " + toString(sealed) + " one would have to guess a part of " + toString(term)};
      }
    }
    return keys;
  }

  const Equation& equation_;
  const std::vector<std::string>& declared_;
  std::vector<Opening> openings_;
};

}  // namespace

std::variant<std::vector<Opening>, Unsupported> openingsOf(const Equation& equation,
                                                           const std::vector<std::string>& declared) {
  try {
    return Analysis(equation, declared).openings();
  } catch (const Unsupported& unsupported) {
    return unsupported;
  }
}

}  // namespace pedigree
