// The theory of actions, which every first-order proof may use. Its text is resources/theories/actions.pdg.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/notation/source.h"

namespace pedigree {

struct Theory {
  struct Axiom {
    std::string name;
    Formula formula;
    std::string meaning;  // the comment above it
  };

  std::vector<Declaration> declarations;
  std::vector<Axiom> axioms;
};

// Read on first use.
const Theory& theory();
// What the invariant method adds: resources/theories/messages.pdg.
const Theory& messageTheory();
// The rules that the readable proofs of goals about stages name: resources/theories/bundles.pdg.
const Theory& bundleTheory();
// Of all three.
std::string theoryText();

// The function is injective, and its values are like no other terms.
Formula isOneWay(const std::string& function);

// The theory's declarations, h and mac, then a protocol's own and its abstract functions.
std::vector<Declaration> declarationsOf(const std::vector<Statement>& statements,
                                        const std::vector<std::string>& abstractFunctions);
const Declaration* findDeclaration(const std::vector<Declaration>& declarations, const std::string& name);

}  // namespace pedigree
