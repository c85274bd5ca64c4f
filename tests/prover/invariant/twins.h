// A proof by the invariant, and a twin that is slightly broken, which the search attacks and the invariant leaves open.
#pragma once

#include <gtest/gtest.h>

#include "tests/support/proving.h"

namespace pedigree::narrations {

inline void expectProvedButNotWith(const std::string& text, const std::string& part, const std::string& replacement) {
  const std::string broken = edited(text, part, replacement);
  EXPECT_EQ(verdictOf(text, invariantOnly), "proved") << text;
  EXPECT_EQ(verdictOf(broken, invariantOnly), "unknown") << broken;
  EXPECT_EQ(verdictOf(broken, searchOnly), "attack") << broken;
}

}  // namespace pedigree::narrations
