// What has changed in the document. Each listener follows the parts that it shows.
#pragma once

#include <cstddef>
#include <cstdint>
#include <set>

namespace pedigree::gui {

struct Change {
  using Parts = std::uint32_t;

  static constexpr Parts text = 1U << 0U;
  static constexpr Parts readability = 1U << 1U;  // the text has got its first syntax error, or lost its last
  static constexpr Parts diagnostics = 1U << 2U;
  static constexpr Parts list = 1U << 3U;   // of protocols: a name or an index may now mean another one
  static constexpr Parts shown = 1U << 4U;  // another protocol is shown, or the shown one was derived again
  static constexpr Parts layout = 1U << 5U;
  static constexpr Parts workingSets = 1U << 6U;
  static constexpr Parts home = 1U << 7U;  // another file is open, or the file has been written or read
  static constexpr Parts everything = ~Parts{0};

  // All that a view of the shown protocol and its verdicts rests on.
  static constexpr Parts subject = shown | readability | list;

  Parts parts = 0;
  std::set<std::size_t> derived;  // the protocols that were derived again, as indices into the library

  [[nodiscard]] bool touches(Parts some) const { return (parts & some) != 0; }
};

}  // namespace pedigree::gui
