#include "core/logic/theory.h"

#include <algorithm>
#include <stdexcept>

#include "core/notation/reader.h"
#include "core/text/bundled.h"

namespace pedigree {
namespace {

Theory readTheory() {
  Diagnostics diagnostics;
  Theory result;
  for (const Statement& statement : readStatements(theoryText(), diagnostics)) {
    if (const auto* declaration = std::get_if<Declaration>(&statement.content))
      result.declarations.push_back(*declaration);
    if (const auto* axiom = std::get_if<Assertion>(&statement.content)) {
      result.axioms.push_back({axiom->name, axiom->formula, commentOf(statement.margin)});
    }
  }
  if (!diagnostics.empty()) throw std::logic_error("the bundled theory is broken: " + render(diagnostics.front()));
  return result;
}

}  // namespace

const Theory& theory() {
  static const Theory read = readTheory();
  return read;
}

std::string_view theoryText() {
  return bundledText("resources/theories/actions.pdg").value_or("");
}

std::vector<Declaration> declarationsOf(const std::vector<Statement>& statements,
                                        const std::vector<std::string>& abstractFunctions) {
  std::vector<Declaration> declarations = theory().declarations;
  declarations.push_back({"h", {Sort::Term}, Sort::Term});
  declarations.push_back({"mac", {Sort::Term, Sort::Term}, Sort::Term});
  for (const Statement& statement : statements) {
    if (const auto* declaration = std::get_if<Declaration>(&statement.content)) declarations.push_back(*declaration);
  }
  for (const std::string& name : abstractFunctions) declarations.push_back({name, {Sort::Term}, Sort::Term});
  return declarations;
}

const Declaration* findDeclaration(const std::vector<Declaration>& declarations, const std::string& name) {
  const auto found = std::ranges::find(declarations, name, &Declaration::name);
  return found == declarations.end() ? nullptr : &*found;
}

}  // namespace pedigree
