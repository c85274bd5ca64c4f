// Finds a step that no run with honest partners can pass, whatever the attacker and the helpers do.
//
// It overestimates what can be had: any part of any message that any role sends, with any values. So what it reports
// is certain. The prover settles the other cases, and calls their goals vacuous.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/spdl/language/clash.h"
#include "core/spdl/language/model.h"

namespace pedigree::spdl {

class Supply {
 public:
  explicit Supply(const Model& model);

  void warnIfStarved(const Role& role, Diagnostics& diagnostics) const;

 private:
  void addParts(const Term& term, const Role& role);
  [[nodiscard]] bool isSupplied(const Term& term, const Role& role) const;
  [[nodiscard]] bool isObtainable(const Term& term, const Role& role) const;
  [[nodiscard]] std::optional<std::string> obstacle(const Role& role, std::size_t index) const;

  const Signature& signature_;
  Role attacker_;
  std::vector<View> parts_;
};

}  // namespace pedigree::spdl
