// A patience diff: lines that occur equally often on both sides are paired in order, the longest run of pairs that do
// not cross is kept, and the stretches between those are matched in the same way.
#include "core/text/line_diff.h"

#include <algorithm>
#include <array>
#include <unordered_map>
#include <utility>

namespace pedigree {
namespace {

using Pair = std::pair<std::size_t, std::size_t>;  // an index on each side

constexpr int deepestMatch = 16;

std::vector<Pair> candidatePairs(const Lines& from, const Lines& to, Pair start, Pair end) {
  std::unordered_map<std::string_view, std::array<std::vector<std::size_t>, 2>> places;
  for (std::size_t i = start.first; i < end.first; ++i) places[from[i]][0].push_back(i);
  for (std::size_t j = start.second; j < end.second; ++j) places[to[j]][1].push_back(j);
  std::vector<Pair> even;
  std::vector<Pair> uneven;
  for (const auto& [line, sides] : places) {
    for (std::size_t k = 0; k < std::min(sides[0].size(), sides[1].size()); ++k)
      (sides[0].size() == sides[1].size() ? even : uneven).emplace_back(sides[0][k], sides[1][k]);
  }
  if (even.empty()) even = std::move(uneven);
  std::ranges::sort(even);
  return even;
}

std::vector<Pair> longestIncreasing(const std::vector<Pair>& pairs) {
  std::vector<std::size_t> tails;
  std::vector<std::size_t> previous(pairs.size(), noLine);
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const auto pile = std::ranges::lower_bound(tails, pairs[i].second, {}, [&](auto k) { return pairs[k].second; });
    if (pile != tails.begin()) previous[i] = *(pile - 1);
    (pile == tails.end() ? tails.emplace_back() : *pile) = i;
  }
  std::vector<Pair> run;
  for (std::size_t i = tails.empty() ? noLine : tails.back(); i != noLine; i = previous[i]) run.push_back(pairs[i]);
  std::ranges::reverse(run);
  return run;
}

void matchStretch(const Lines& from, const Lines& to, Pair start, Pair end, int depth,
                  std::vector<std::size_t>& matches) {
  const auto isLeft = [&] { return start.first < end.first && start.second < end.second; };
  while (isLeft() && from[start.first] == to[start.second]) matches[start.first++] = start.second++;
  while (isLeft() && from[end.first - 1] == to[end.second - 1]) matches[--end.first] = --end.second;
  if (!isLeft() || depth == deepestMatch) return;
  const std::vector<Pair> anchors = longestIncreasing(candidatePairs(from, to, start, end));
  for (const Pair& anchor : anchors) {
    matchStretch(from, to, start, anchor, depth + 1, matches);
    matches[anchor.first] = anchor.second;
    start = {anchor.first + 1, anchor.second + 1};
  }
  if (!anchors.empty()) matchStretch(from, to, start, end, depth + 1, matches);
}

std::vector<std::string> withoutSpaces(const Lines& lines) {
  std::vector<std::string> bare(lines.begin(), lines.end());
  for (std::string& line : bare) std::erase_if(line, [](char c) { return c == ' ' || c == '\t' || c == '\n'; });
  return bare;
}

// Cuts both texts into blocks that say the same: a line that differs only in its spaces, or what lies between two such.
// Gives the end of each block in `tidy` and in `original`.
std::vector<Pair> blockEnds(const Lines& tidy, const Lines& original) {
  const std::vector<std::string> bareTidy = withoutSpaces(tidy);
  const std::vector<std::string> bareOriginal = withoutSpaces(original);
  const std::vector<std::size_t> matches =
      matchLines({bareTidy.begin(), bareTidy.end()}, {bareOriginal.begin(), bareOriginal.end()});
  std::vector<Pair> ends;
  for (std::size_t i = 0; i < tidy.size(); ++i) {
    if (matches[i] == noLine) continue;
    if (i > 0 && matches[i - 1] == noLine) ends.emplace_back(i, matches[i]);
    ends.emplace_back(i + 1, matches[i] + 1);
  }
  if (!ends.empty() && ends.back().first == tidy.size()) ends.pop_back();
  if (!tidy.empty()) ends.emplace_back(tidy.size(), original.size());
  return ends;
}

}  // namespace

Lines splitLines(std::string_view text) {
  Lines lines;
  while (!text.empty()) {
    std::size_t last = std::min(text.find_first_of("\r\n"), text.size() - 1);
    if (text.substr(last, 2) == "\r\n") ++last;
    lines.push_back(text.substr(0, last + 1));
    text.remove_prefix(last + 1);
  }
  return lines;
}

std::vector<std::size_t> matchLines(const Lines& from, const Lines& to) {
  std::vector<std::size_t> matches(from.size(), noLine);
  matchStretch(from, to, {0, 0}, {from.size(), to.size()}, 0, matches);
  return matches;
}

std::string restoreSpacing(std::string_view original, std::string_view before, std::string_view after) {
  const Lines own = splitLines(original);
  const Lines tidy = splitLines(before);
  const Lines edited = splitLines(after);
  const std::vector<std::size_t> matches = matchLines(tidy, edited);
  std::string result;
  const auto append = [&](const Lines& lines, std::size_t first, std::size_t end) {
    for (std::size_t i = first; i < end; ++i) {
      if (!result.empty() && !result.ends_with('\n')) result += '\n';
      result += lines[i];
    }
  };
  std::size_t written = 0;
  Pair start{0, 0};
  for (const Pair& end : blockEnds(tidy, own)) {
    const std::size_t first = matches[start.first];
    bool isUntouched = first != noLine;
    for (std::size_t i = start.first; isUntouched && i < end.first; ++i)
      isUntouched = matches[i] == first + (i - start.first);
    if (isUntouched) {
      append(edited, written, first);
      append(own, start.second, end.second);
      written = first + (end.first - start.first);
    }
    start = end;
  }
  append(edited, written, edited.size());
  return result;
}

}  // namespace pedigree
