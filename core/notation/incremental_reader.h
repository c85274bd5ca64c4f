// Keeps a source in step with its text, and after an edit reads only the items whose lines the edit has touched.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/notation/source.h"

namespace pedigree {

// From the index `first` on, `removed` items have given way to `added` ones.
struct ItemSplice {
  std::size_t first = 0;
  std::size_t removed = 0;
  std::size_t added = 0;
};

// Most edits leave the count as it is, and then nothing else has to move.
template <typename Element>
void replaceRange(std::vector<Element>& whole, std::size_t first, std::size_t count, std::vector<Element> part) {
  const auto shared = static_cast<std::ptrdiff_t>(std::min(count, part.size()));
  const auto start = whole.begin() + static_cast<std::ptrdiff_t>(first);
  const auto rest =
      whole.erase(std::move(part.begin(), part.begin() + shared, start), start + static_cast<std::ptrdiff_t>(count));
  whole.insert(rest, std::make_move_iterator(part.begin() + shared), std::make_move_iterator(part.end()));
}

// Items of one version have the same text, though they may stand on other lines. No version is 0.
using ItemVersion = std::uint64_t;

class IncrementalReader {
 public:
  // Makes `source`, which must be as the last call left it, what `readSource` would give. After a syntax error it gives
  // nothing and changes nothing.
  std::optional<ItemSplice> read(const std::string& text, Source& source, Diagnostics& diagnostics);

  [[nodiscard]] const std::vector<ItemVersion>& versions() const { return versions_; }

  // False if two items share a line. The whole text is then read each time.
  [[nodiscard]] bool hasPieces() const { return !starts_.empty(); }
  // The text is one piece for each item, with the comments above it, and one for what follows the last.
  [[nodiscard]] std::size_t startOf(std::size_t piece) const;
  [[nodiscard]] std::string_view textOf(std::size_t piece) const;

 private:
  struct Start {
    std::size_t offset = 0;
    int linesAbove = 0;
  };

  [[nodiscard]] std::size_t pieceAt(std::size_t offset) const;
  std::optional<ItemSplice> readTouchedPieces(const std::string& text, Source& source);
  ItemSplice replacePieces(std::size_t first, std::size_t end, std::string_view text, Source pieces,
                           const std::vector<int>& lastLines, Source& source);

  std::string text_;  // the last that had no error
  std::vector<Start> starts_;
  std::vector<ItemVersion> versions_;
  ItemVersion lastVersion_ = 0;
};

// For what has moved down by so many lines. What has no place gets none.
void moveDown(Place& place, int lines);
void moveDown(std::vector<Statement>& statements, int lines);

}  // namespace pedigree
