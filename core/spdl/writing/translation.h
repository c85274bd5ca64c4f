// Puts the terms of one role into the words of the file.
#pragma once

#include <map>
#include <string>
#include <utility>

#include "core/protocol/protocol.h"
#include "core/spdl/writing/vocabulary.h"

namespace pedigree::spdl {

std::string constantWord(const Constant& constant, const Protocol& protocol, Vocabulary& vocabulary);

class Translation {
 public:
  // SPDL's k(A, B) differs from k(B, A), so a key that works both ways is written shared(k(first, second)), with two
  // variables that hold its owners in either order. Any execution of ours is then one in which all choose alike, and
  // any of Scyther's becomes one of ours once the two orders are identified. The hash keeps it apart from k(A -> B).
  struct Ordering {
    std::string first;
    std::string second;
  };

  Translation(const Protocol& protocol, const Role& role, Vocabulary& vocabulary)
      : protocol_(protocol), role_(role), vocabulary_(vocabulary) {}

  // The result is made for `spell`.
  Term translate(const Term& term);
  std::string wordFor(const std::string& name);

  // Those that the terms so far have needed, by the words for the two owners.
  [[nodiscard]] const std::map<std::pair<std::string, std::string>, Ordering>& orderings() const { return orderings_; }

 private:
  [[nodiscard]] bool isFunction(const Term& key) const;
  Term orderedKey(const Term& key);

  const Protocol& protocol_;
  const Role& role_;
  Vocabulary& vocabulary_;
  std::map<std::pair<std::string, std::string>, Ordering> orderings_;
};

}  // namespace pedigree::spdl
