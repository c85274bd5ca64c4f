// How much a file may make of itself. Abbreviations, rules and instances can each multiply what was written.
#pragma once

#include <cstddef>

#include "core/protocol/protocol.h"

namespace pedigree {

class Budget {
 public:
  // Counts the protocol's statements as if they were written out. Throws a DerivationError if they are too much for
  // one protocol, or for the file.
  void spendOn(const Protocol& protocol);
  [[nodiscard]] bool isSpent() const;
  // For a protocol that has been weighed before.
  [[nodiscard]] std::size_t spent() const { return spent_; }
  void spend(std::size_t parts) { spent_ += parts; }

 private:
  std::size_t spent_ = 0;
};

}  // namespace pedigree
