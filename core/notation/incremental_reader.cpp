#include "core/notation/incremental_reader.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "core/notation/reader.h"

namespace pedigree {
namespace {

void moveMargin(Margin& margin, int lines) {
  moveDown(margin.place, lines);
  for (auto& [word, place] : margin.mentions) moveDown(place, lines);
}

template <typename Block>
void moveBlock(Block& block, int lines) {
  moveMargin(block.margin, lines);
  moveDown(block.statements, lines);
  moveMargin(block.closing, lines);
}

void moveItem(Item& item, int lines) {
  if (auto* definition = std::get_if<Definition>(&item)) {
    moveBlock(*definition, lines);
  } else if (auto* rule = std::get_if<Rule>(&item)) {
    moveMargin(rule->margin, lines);
    for (Rule::Block& pattern : rule->patterns) moveBlock(pattern, lines);
    moveBlock(rule->replacement, lines);
    moveMargin(rule->closing, lines);
  } else {
    std::visit([&](auto& other) { moveMargin(other.margin, lines); }, item);
  }
}

int linesIn(std::string_view text) {
  return static_cast<int>(std::ranges::count(text, '\n'));
}

bool shareALine(const std::vector<int>& lastLines) {
  return std::ranges::count(lastLines, 0) > 0;
}

}  // namespace

void moveDown(Place& place, int lines) {
  if (place.line > 0) place.line += lines;
}

void moveDown(std::vector<Statement>& statements, int lines) {
  for (Statement& statement : statements) moveMargin(statement.margin, lines);
}

std::size_t IncrementalReader::startOf(std::size_t piece) const {
  return piece < starts_.size() ? starts_[piece].offset : text_.size();
}

std::string_view IncrementalReader::textOf(std::size_t piece) const {
  return std::string_view(text_).substr(startOf(piece), startOf(piece + 1) - startOf(piece));
}

std::size_t IncrementalReader::pieceAt(std::size_t offset) const {
  return static_cast<std::size_t>(std::ranges::upper_bound(starts_, offset, {}, &Start::offset) - starts_.begin()) - 1;
}

std::optional<ItemSplice> IncrementalReader::read(const std::string& text, Source& source, Diagnostics& diagnostics) {
  std::optional<ItemSplice> splice = hasPieces() ? readTouchedPieces(text, source) : std::nullopt;
  if (!splice) {
    // What a syntax error is taken to be depends on all that follows it.
    const std::size_t errorsBefore = diagnostics.size();
    std::vector<int> lastLines;
    Source whole = readSource(text, diagnostics, lastLines);
    if (diagnostics.size() > errorsBefore) return std::nullopt;
    splice = ItemSplice{0, source.items.size(), whole.items.size()};
    source = {};
    text_.clear();
    starts_ = {Start{}};
    versions_.clear();
    replacePieces(0, 1, text, std::move(whole), lastLines, source);
    if (shareALine(lastLines)) starts_.clear();
  }
  text_ = text;
  return splice;
}

std::optional<ItemSplice> IncrementalReader::readTouchedPieces(const std::string& text, Source& source) {
  const auto same = std::ranges::mismatch(text_, text).in1 - text_.begin();
  const auto kept = std::mismatch(text_.rbegin(), text_.rend() - same, text.rbegin(), text.rend() - same).first;
  // A last line that has no end goes on with what is added to it.
  auto start = static_cast<std::size_t>(same);
  if (start > 0 && text_[start - 1] != '\n') --start;
  const std::size_t first = pieceAt(start);
  for (std::size_t end = pieceAt(static_cast<std::size_t>(text_.rend() - kept)) + 1;; ++end) {
    const std::size_t length = text.size() - (text_.size() - startOf(end)) - startOf(first);
    const std::string_view touched = std::string_view(text).substr(startOf(first), length);
    Diagnostics errors;
    std::vector<int> lastLines;
    Source pieces = readSource(touched, errors, lastLines);
    if (!errors.empty() || shareALine(lastLines)) return std::nullopt;
    // Comments at the end belong to the next item.
    if (end == starts_.size() || (pieces.trailer.empty() && (touched.empty() || touched.ends_with('\n'))))
      return replacePieces(first, end, touched, std::move(pieces), lastLines, source);
  }
}

ItemSplice IncrementalReader::replacePieces(std::size_t first, std::size_t end, std::string_view text, Source pieces,
                                            const std::vector<int>& lastLines, Source& source) {
  const bool reachesEnd = end == starts_.size();
  const ItemSplice splice{first, end - first - (reachesEnd ? 1 : 0), pieces.items.size()};
  std::unordered_map<std::string_view, ItemVersion> known;
  for (std::size_t i = first; i < first + splice.removed; ++i) known.emplace(textOf(i), versions_[i]);

  const Start origin = starts_[first];
  std::vector<Start> starts;
  std::vector<ItemVersion> versions;
  std::size_t offset = 0;
  int lines = 0;
  for (std::size_t i = 0; i < splice.added; ++i) {
    starts.push_back({origin.offset + offset, origin.linesAbove + lines});
    const std::size_t from = offset;
    for (; lines < lastLines[i]; ++lines) offset = std::min(text.find('\n', offset), text.size() - 1) + 1;
    const auto old = known.find(text.substr(from, offset - from));
    versions.push_back(old != known.end() ? old->second : ++lastVersion_);
    moveItem(pieces.items[i], origin.linesAbove);
  }
  if (reachesEnd) {
    starts.push_back({origin.offset + offset, origin.linesAbove + lines});
    source.trailer = std::move(pieces.trailer);
  } else {
    const Start next = starts_[end];
    const int moved = origin.linesAbove + linesIn(text) - next.linesAbove;
    for (std::size_t i = end; i < starts_.size(); ++i) {
      starts_[i] = {starts_[i].offset - next.offset + origin.offset + text.size(), starts_[i].linesAbove + moved};
      if (moved != 0 && i < source.items.size()) moveItem(source.items[i], moved);
    }
  }
  replaceRange(starts_, first, end - first, std::move(starts));
  replaceRange(versions_, first, splice.removed, std::move(versions));
  replaceRange(source.items, first, splice.removed, std::move(pieces.items));
  return splice;
}

}  // namespace pedigree
