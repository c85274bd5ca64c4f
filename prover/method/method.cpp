#include "prover/method/method.h"

#include <algorithm>

namespace pedigree {
namespace {

void addNew(std::vector<std::string>& names, const std::vector<std::string>& more) {
  for (const std::string& name : more) {
    if (std::ranges::find(names, name) == names.end()) names.push_back(name);
  }
}

}  // namespace

void restOn(Result& result, const Protocol& protocol, const Goal& goal, const Result& theorem) {
  addNew(result.lemmas, {protocol.name + "." + goal.name});
  addNew(result.assumptions, theorem.assumptions);
  if (!result.assumptions.empty()) result.verdict = Verdict::Conditional;
}

}  // namespace pedigree
