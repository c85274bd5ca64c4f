#include "prover/search/clock.h"

#include <algorithm>
#include <array>

namespace pedigree::search {
namespace {

using Times = std::vector<std::int64_t>;

// "Before" is taken as one tick earlier. A lifetime of this many ticks is longer than any chain of such steps.
constexpr std::int64_t endless = 1'000'000'000;
constexpr std::array<std::int64_t, 3> lengthsToTry{100, 1000, 10};
constexpr std::size_t mostTries = 243;

class Constraints {
 public:
  Constraints(Pattern& pattern, const std::vector<Delay>& delays) : pattern_(pattern) {
    for (Index run = 0; run < pattern.runCount(); ++run) {
      for (const Index step : pattern.script(run).timed) {
        if (step < pattern.runs()[run].length) addStep(run, step);
      }
    }
    for (const Delay& delay : delays) bounds_.push_back({pointAt(delay.from), pointAt(delay.to), 0, delay.lifetime, 1});
    for (const auto& [one, early] : vertices_) {
      for (const auto& [other, late] : vertices_) {
        if (one != other && pattern.order().reaches(one, other)) bounds_.push_back({early, late});
      }
    }
  }

  // The earliest times, by Bellman and Ford. A lifetime of length 0 is left out, with all its constraints.
  [[nodiscard]] std::optional<Times> solve(const Times& lifetimes) const {
    Times times(vertices_.size() + values_.size());
    for (std::size_t round = 0; round <= times.size(); ++round) {
      bool hasMoved = false;
      for (const Bound& bound : bounds_) {
        const std::int64_t length = bound.lifetime == none ? 0 : lifetimes[bound.lifetime];
        const std::int64_t least = times[bound.early] + bound.ticks + (bound.sign * length);
        if (least <= times[bound.late] || (bound.lifetime != none && length == 0)) continue;
        times[bound.late] = least;
        hasMoved = true;
      }
      if (!hasMoved) return times;
    }
    return std::nullopt;
  }

  Timetable timetable(const Times& lifetimes) {
    for (Index run = 0; run < pattern_.runCount(); ++run) {
      for (const Index slot : pattern_.script(run).slots) {
        if (pattern_.model().node(slot).types == timeValue) pointOf({slot, run});
      }
    }
    for (std::size_t i = 0; i < values_.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) separate(values_[j].second, values_[i].second, lifetimes);
    }
    const Times times = solve(lifetimes).value_or(Times{});
    Timetable table{.lifetimes = lifetimes};
    for (const auto& [vertex, point] : vertices_) table.vertices.emplace_back(vertex, times.at(point));
    for (const auto& [value, point] : values_) table.values.emplace_back(value, times.at(point));
    return table;
  }

 private:
  // late >= early + ticks + sign * lifetime
  struct Bound {
    std::size_t early = 0;
    std::size_t late = 0;
    std::int64_t ticks = 0;
    Index lifetime = none;
    std::int64_t sign = 0;
  };

  template <typename Key>
  std::size_t pointIn(std::vector<std::pair<Key, std::size_t>>& points, Key key) {
    const auto found = std::ranges::find(points, key, &std::pair<Key, std::size_t>::first);
    return found != points.end() ? found->second : points.emplace_back(key, vertices_.size() + values_.size()).second;
  }
  std::size_t pointAt(Index vertex) { return pointIn(vertices_, vertex); }
  std::size_t pointOf(Ref value) { return pointIn(values_, pattern_.bindings().resolve(value)); }

  void addStep(Index run, Index step) {
    const Script::Line& line = pattern_.script(run).steps[step];
    const std::size_t now = pointAt(pattern_.vertexOf(run, step));
    const std::size_t stamp = pointOf({line.term, run});
    if (line.kind == Step::Kind::Stamp) bounds_.insert(bounds_.end(), {{now, stamp}, {stamp, now}});
    if (line.kind == Step::Kind::Timely) bounds_.push_back({now, stamp, 1, line.lifetime, -1});
    if (line.kind == Step::Kind::Expired) bounds_.push_back({stamp, now, 0, line.lifetime, 1});
  }

  // Two times that come out equal can make a goal true, or a cache refuse.
  void separate(std::size_t one, std::size_t other, const Times& lifetimes) {
    for (const Bound& apart : {Bound{one, other, 1}, Bound{other, one, 1}}) {
      bounds_.push_back(apart);
      if (solve(lifetimes)) return;
      bounds_.pop_back();
    }
  }

  Pattern& pattern_;
  std::vector<std::pair<Index, std::size_t>> vertices_;
  std::vector<std::pair<Ref, std::size_t>> values_;
  std::vector<Bound> bounds_;
};

// The lifetimes that have to pass somewhere. Without any, the clock can stand still.
std::set<Index> awaited(const Pattern& pattern, const std::vector<Delay>& delays) {
  std::set<Index> lifetimes;
  for (const Delay& delay : delays) lifetimes.insert(delay.lifetime);
  for (Index run = 0; run < pattern.runCount(); ++run) {
    for (const Index step : pattern.script(run).timed) {
      const Script::Line& line = pattern.script(run).steps[step];
      if (line.kind == Step::Kind::Expired && step < pattern.runs()[run].length) lifetimes.insert(line.lifetime);
    }
  }
  return lifetimes;
}

}  // namespace

bool mayKeepTime(Pattern& pattern, const std::vector<Delay>& delays) {
  const std::set<Index> lifetimes = awaited(pattern, delays);
  if (lifetimes.empty()) return true;
  const Constraints constraints(pattern, delays);
  return std::ranges::all_of(lifetimes, [&](Index lifetime) {
    Times lengths(pattern.model().lifetimes().size());
    lengths[lifetime] = endless;
    return constraints.solve(lengths).has_value();
  });
}

std::optional<Timetable> timetableOf(Pattern& pattern, const std::vector<Delay>& delays) {
  Constraints constraints(pattern, delays);
  // Most often it is enough that the lifetimes that have to pass are the short ones.
  Times lengths(pattern.model().lifetimes().size(), lengthsToTry[1]);
  for (const Index lifetime : awaited(pattern, delays)) lengths[lifetime] = lengthsToTry[0];
  if (lengths.size() > 2 && constraints.solve(lengths)) return constraints.timetable(lengths);
  for (std::size_t attempt = 0; attempt < mostTries; ++attempt) {
    std::size_t digits = attempt;
    for (std::int64_t& length : lengths) {
      length = lengthsToTry.at(digits % lengthsToTry.size());
      digits /= lengthsToTry.size();
    }
    if (digits > 0) break;
    if (constraints.solve(lengths)) return constraints.timetable(lengths);
  }
  return std::nullopt;
}

}  // namespace pedigree::search
