#include "core/theory/theory.h"

#include <algorithm>
#include <stdexcept>

#include "core/notation/reader.h"
#include "core/text/bundled.h"

namespace pedigree {
namespace {

constexpr const char* actionsPath = "resources/theories/actions.pdg";
constexpr const char* messagesPath = "resources/theories/messages.pdg";
constexpr const char* bundlesPath = "resources/theories/bundles.pdg";

Theory readTheory(std::string_view text) {
  Diagnostics diagnostics;
  Theory result;
  for (const Statement& statement : readStatements(text, diagnostics)) {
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
  static const Theory read = readTheory(bundledText(actionsPath).value_or(""));
  return read;
}

const Theory& messageTheory() {
  static const Theory read = readTheory(bundledText(messagesPath).value_or(""));
  return read;
}

const Theory& bundleTheory() {
  static const Theory read = readTheory(bundledText(bundlesPath).value_or(""));
  return read;
}

std::string theoryText() {
  std::string text;
  for (const char* path : {actionsPath, messagesPath, bundlesPath}) text += bundledText(path).value_or("");
  return text;
}

Formula isOneWay(const std::string& function) {
  const Term argument = Term::name("m");
  const Term hash = Term::application(function, argument);
  const Formula facts =
      conjunction({equal(Term::application("shape", hash), Term::text("function " + function)),
                   equal(Term::application("left", hash), argument), atom("inside", {argument, hash})});
  return forall({{"m", Sort::Term}}, facts, {{hash}});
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
