// The stages that a clause speaks of, placed in the order of a pattern.
//
// Each has a vertex for the moment just after it. Once a premise has said which step takes place there, the stage is
// pinned to that step. Two stages may be the same one, so the vertices of different stages are never linked.
#pragma once

#include <string>
#include <vector>

#include "prover/formula/clause.h"
#include "prover/search/pattern.h"

namespace pedigree::search {

// A send or a receive of a run.
struct Deed {
  Index vertex = none;
  bool isSend = false;
};

Deed deedAt(const Pattern& pattern, Index run, Index step);

// When something takes place, as far as a pattern says.
struct When {
  Index stage = none;  // one of the clause's
  Deed deed;           // otherwise at this step; or with `isVague`, no later than it and after each of `after`
  bool isVague = false;
  std::vector<Deed> after;

  [[nodiscard]] bool isKnown() const { return stage != none || deed.vertex != none; }
};

class Stages {
 public:
  explicit Stages(const Clause& clause);

  // None if the clause has no such stage.
  [[nodiscard]] Index numberOf(const std::string& name) const;
  // False if the premises put a stage before itself.
  bool start(Pattern& pattern);

  // These add to the pattern's order. After a failure the caller undoes.
  bool pin(Pattern& pattern, Index stage, Deed deed);
  bool putBy(Pattern& pattern, Deed deed, Index stage);
  void requireBy(Pattern& pattern, Ref term, Index stage);

  [[nodiscard]] Deed pinOf(Index stage) const { return stages_[stage].pin; }
  void restorePin(Index stage, Deed deed) { stages_[stage].pin = deed; }
  [[nodiscard]] Index endOf(Index stage) const { return stages_[stage].end; }

  // Whether in every execution of the pattern the one is before, or unless `strictly` at, the other.
  bool precedes(Pattern& pattern, Orderings& orderings, const When& one, const When& other, bool strictly) const;

 private:
  enum class Rank : std::uint8_t { Unordered, NotAfter, Before };

  struct Entry {
    std::string name;
    std::vector<Rank> towards;  // how it stands to each stage
    bool isReception = false;
    Index end = none;
    Deed pin;
  };

  [[nodiscard]] Index count() const { return static_cast<Index>(stages_.size()); }
  bool precedes(Pattern& pattern, Orderings& orderings, Deed deed, Index stage, bool strictly) const;
  bool precedes(Pattern& pattern, Orderings& orderings, Index stage, Deed deed, bool strictly) const;

  std::vector<Entry> stages_;
};

}  // namespace pedigree::search
