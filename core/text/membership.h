// Whether a list holds an item, which C++20 cannot say in one word.
#pragma once

#include <algorithm>
#include <type_traits>
#include <vector>

namespace pedigree {

template <typename Item>
bool has(const std::vector<Item>& all, const std::type_identity_t<Item>& item) {
  return std::ranges::find(all, item) != all.end();
}

}  // namespace pedigree
