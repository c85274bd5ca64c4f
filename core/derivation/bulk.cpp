#include "core/derivation/bulk.h"

#include <algorithm>

#include "core/derivation/interpretation.h"

namespace pedigree {
namespace {

constexpr std::size_t mostRoles = 64;
constexpr std::size_t mostStatements = 2000;
constexpr std::size_t mostValues = 500;
constexpr std::size_t mostPartsInProtocol = 200'000;
constexpr std::size_t mostPartsInFile = 1'500'000;

// What takes about as much memory as a part of a term.
constexpr std::size_t partsForStatement = 10;
constexpr std::size_t bytesForPart = 32;

class Scale {
 public:
  std::size_t weigh(const Statement& statement) {
    mapTerms(statement, [](const Term& term) {
      if (isLarge(term)) throw DerivationError{"this makes a term too large", ""};
      return term;
    });
    if (const auto* let = std::get_if<Abbreviation>(&statement.content)) {
      // A large one is only ever walked with its parts shared, and has no more of them than all that is written.
      const std::size_t nodes = sizeOf(let->value);
      written_ = std::min(written_ + let->value.size(), maxTermSize);
      sizes_[let->name] = std::min(nodes, maxTermSize + 1);
      return partsForStatement + (weights_[let->name] = nodes > maxTermSize ? written_ : weigh(let->value));
    }
    std::size_t parts = partsForStatement;
    if (const auto* assertion = std::get_if<Assertion>(&statement.content)) parts += weigh(assertion->formula);
    mapTerms(statement, [&](const Term& term) {
      parts += weigh(term);
      return term;
    });
    return parts;
  }

 private:
  [[nodiscard]] std::size_t sizeOf(const Term& term) const {
    std::size_t nodes = term.is(Term::Kind::Name) && sizes_.contains(term.label()) ? sizes_.at(term.label()) : 1;
    for (const Term& part : term.parts()) nodes += sizeOf(part);
    return nodes;
  }

  [[nodiscard]] std::size_t weigh(const Term& term) const {
    const bool isNamed = term.is(Term::Kind::Name) && weights_.contains(term.label());
    std::size_t parts = isNamed ? weights_.at(term.label()) : 1 + (term.label().size() / bytesForPart);
    for (const Term& part : term.parts()) parts += weigh(part);
    return parts;
  }

  [[nodiscard]] std::size_t weigh(const Formula& formula) const {
    std::size_t parts = 2 + formula.variables.size();
    for (const Term& term : formula.terms) parts += weigh(term);
    for (const Formula& part : formula.parts) parts += weigh(part);
    return parts;
  }

  std::size_t written_ = 0;  // the parts of the abbreviations so far, as they are written
  // Of the abbreviations, written out.
  std::map<std::string, std::size_t> sizes_;
  std::map<std::string, std::size_t> weights_;
};

void require(bool isWithin, std::size_t most, const std::string& what) {
  if (!isWithin)
    throw DerivationError{"this protocol is too long: it has more than " + std::to_string(most) + what, ""};
}

}  // namespace

void Budget::spendOn(const Protocol& protocol) {
  const std::size_t roles = protocol.roleNames.size();
  require(roles <= mostRoles, mostRoles, " roles");
  require(protocol.statements.size() <= mostStatements, mostStatements, " statements");
  std::size_t values = 0;
  for (const Creation& creation : statementsOf<Creation>(protocol.statements)) values += creation.names.size();
  require(values <= mostValues, mostValues, " fresh values");

  // A goal may be generated for each role with each other role and each value.
  std::size_t parts = partsForStatement * roles * (roles + values);
  Scale scale;
  std::size_t written = 0;
  for (const Statement& statement : protocol.statements) {
    written += scale.weigh(statement);
    if (written > mostPartsInProtocol) break;
  }
  parts += written;
  spent_ += parts;
  if (isSpent()) {
    throw DerivationError{"the protocols up to here have more than " + std::to_string(mostPartsInFile) +
                              " parts when they are written out; split the file",
                          ""};
  }
  require(written <= mostPartsInProtocol, mostPartsInProtocol, " parts when it is written out");
}

bool Budget::isSpent() const {
  return spent_ > mostPartsInFile;
}

}  // namespace pedigree
