// SPDL's declarations, and what a name means at the point where it is used.
//
// Names are declared before use, at three levels: the file, a protocol, a role. Terms come out in Scyther's own form,
// in which f(x) is x encrypted under the constant f.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "core/spdl/language/model.h"
#include "core/spdl/language/syntax.h"

namespace pedigree::spdl {

class Scope {
 public:
  Scope(Model& model, Diagnostics& diagnostics);

  void enterProtocol(const Clause& protocol);
  // The role's declarations add to its symbols until it is left.
  void enterRole(Role& role);
  void leave();

  // For user types, constants, hash functions, fresh values and variables.
  void declare(const Clause& clause);
  // Scyther lets a label or a protocol's name stand in a term, as a constant that the attacker does not know.
  void declareLabel(const Word& label);

  // A name that is not declared is reported, and stands for itself.
  Term resolve(const Expression& expression);
  // The constant that `term` names, if it names one. The next declaration may move it.
  Constant* constantNamed(const Term& term);
  // Whether `term` holds a role's name, a fresh value or a variable.
  bool dependsOnRun(const Term& term);

 private:
  struct Entry {
    enum class Kind : std::uint8_t { Constant, Type, Label, Local, SharedVariable };

    Kind kind;
    Term term;
    const Role* lastUser = nullptr;
    std::vector<std::string> types;  // this and the next are of a shared variable
    bool isSecret = false;
  };
  using Level = std::unordered_map<std::string_view, Entry>;

  Entry* find(std::string_view name);
  Term resolveName(const Word& name);
  void checkKey(const Expression& key);
  [[nodiscard]] std::vector<std::string> namesInScope(bool types) const;
  std::vector<std::string> typesOf(const Clause& clause);

  void declareType(const Word& name);
  void declareLocal(const Word& name, const Clause& clause, std::vector<std::string> types);
  void declareAgain(const Word& name, Symbol& old, const Symbol& again);
  void declareLocalHash(const Word& name, const Clause& clause);
  Term adoptVariable(const Word& name, const Entry& shared);
  void declareConstant(const Word& name, const Clause& clause, std::vector<std::string> types);
  Constant& constantFor(std::string_view name);
  void fail(Place place, std::string message);
  void warn(Place place, std::string message);

  Model& model_;
  Diagnostics& diagnostics_;
  std::vector<Level> levels_;
  Level words_;  // Scyther's own, which any declaration hides
  // By role and name, indices into the role's symbols. They outlast the level, since a role can be defined twice.
  std::map<std::pair<std::string, std::string>, std::size_t> locals_;
  std::unordered_map<std::string, std::size_t> constants_;  // indices into the signature, by name
  std::set<std::string> protocolConstants_;
  std::set<std::string_view> undeclared_;  // reported already in this role
  Role* role_ = nullptr;
};

}  // namespace pedigree::spdl
