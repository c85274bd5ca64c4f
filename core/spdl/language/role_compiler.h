// Turns the events of one role into its steps and goals.
#pragma once

#include <set>
#include <string>

#include "core/spdl/language/claims.h"
#include "core/spdl/language/options.h"
#include "core/spdl/language/scope.h"

namespace pedigree::spdl {

class RoleCompiler {
 public:
  // `claimLabels` are those that the protocol's claims have taken so far.
  RoleCompiler(Protocol& protocol, std::size_t role, std::set<std::string>& claimLabels, Scope& scope,
               Diagnostics& diagnostics);

  // Checks that the agents of the run all differ.
  void keepAgentsApart(Place place);
  // A send, receive, match or claim.
  void addEvent(const Clause& event);
  // The claims that options ask for, at the role's end.
  void addGeneratedClaims(const Options& options, Place place);

 private:
  void addCommunication(const Clause& event);
  void addComparison(const Clause& event);
  void addStatedClaim(const Clause& event);
  void add(Claim claim);
  std::string unusedLabel(const std::string& wanted);

  std::vector<Term> resolveFrom(const Clause& event, std::size_t first);
  void requireOwnName(const Expression& name, const std::string& what);
  void bind(const Term& pattern);
  [[nodiscard]] const Symbol* unboundIn(const Term& term) const;
  void requireBound(const Term& term, Place place, const char* use);

  Protocol& protocol_;
  std::size_t index_;
  Role& role_;
  std::set<std::string>& claimLabels_;
  Scope& scope_;
  Diagnostics& diagnostics_;
  std::set<std::string> bound_;
  std::size_t claims_ = 0;
};

}  // namespace pedigree::spdl
