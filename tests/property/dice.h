// Reads a list of choices, in which 0 is always the plainest. Past its end, all are 0.
//
// RapidCheck shrinks the choices of a protocol that fails a property, and so shrinks the protocol.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace pedigree::property {

using Choices = std::vector<std::uint8_t>;

// Compilers differ in the order in which they evaluate operands, so only one operand of an expression may choose.
class Dice {
 public:
  explicit Dice(Choices choices) : choices_(std::move(choices)) {}

  std::size_t below(std::size_t limit) { return next_ < choices_.size() ? choices_[next_++] % limit : 0; }
  bool oneIn(std::size_t odds) { return below(odds) == odds - 1; }

  template <typename Item>
  Item anyOf(const std::vector<Item>& items) {
    return items[below(items.size())];
  }

  // Each is left out with these odds.
  template <typename Item>
  std::vector<Item> mostOf(std::vector<Item> items, std::size_t odds) {
    std::erase_if(items, [&](const Item&) { return oneIn(odds); });
    return items;
  }

 private:
  Choices choices_;
  std::size_t next_ = 0;
};

}  // namespace pedigree::property
