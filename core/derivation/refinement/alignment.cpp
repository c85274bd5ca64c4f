#include "core/derivation/refinement/alignment.h"

#include <algorithm>
#include <tuple>

#include "core/protocol/usage.h"

namespace pedigree {
namespace {

bool isInput(const Step& step) {
  return step.kind == Step::Kind::Receive || step.kind == Step::Kind::Guard;
}

bool isOutput(const Step& step) {
  return step.kind == Step::Kind::Send || step.kind == Step::Kind::Signal;
}

class Aligner {
 public:
  Aligner(const std::vector<Step>& abstract, const Role& concrete)
      : abstract_(abstract), concrete_(concrete), steps_(concrete.steps), positions_(abstract.size() + 1) {}

  Alignment align() {
    if (alignFrom(0)) return {.positions = positions_};
    return {.unmatched = furthest_};
  }

 private:
  // The number of steps after which the concrete role holds the values; more than it has if it never does.
  [[nodiscard]] std::size_t stepsToHold(const Term& values) const {
    std::size_t steps = 0;
    for (const std::string& name : namesIn(values)) {
      const Symbol* symbol = findSymbol(concrete_, name);
      if (std::ranges::count(concrete_.cast, name) > 0 || (symbol != nullptr && symbol->kind == Symbol::Kind::Fresh))
        continue;
      const auto first =
          std::ranges::find_if(steps_, [&](const Step& step) { return mentions(step, Term::name(name)); });
      steps = std::max(steps, static_cast<std::size_t>(first - steps_.begin()) + 1);
    }
    return steps;
  }

  // The concrete steps from `least` on that can be this one, the likeliest first.
  [[nodiscard]] std::vector<std::size_t> counterparts(const Step& wanted, std::size_t least) const {
    std::vector<std::size_t> found;
    for (std::size_t i = isOutput(wanted) ? std::max(least, stepsToHold(wanted.term)) : least; i < steps_.size(); ++i) {
      const Step& step = steps_[i];
      const bool isSame = step.kind == wanted.kind && step.term == wanted.term && step.lifetime == wanted.lifetime;
      if (isOutput(wanted) ? isOutput(step) : isSame) found.push_back(i);
    }
    const auto unlikeness = [&](std::size_t i) {
      const auto isMissing = [&](const std::string& name) {
        return std::ranges::count(concrete_.cast, name) == 0 && !mentions(steps_[i], Term::name(name));
      };
      return std::tuple(steps_[i].to != wanted.to, std::ranges::count_if(namesIn(wanted.term), isMissing));
    };
    std::ranges::stable_sort(found, {}, unlikeness);
    return found;
  }

  // The inputs from `first` to `end` come after the last concrete step before `limit` that can tell the role anything.
  void placeInputs(std::size_t first, std::size_t end, std::size_t limit) {
    while (limit > positions_[first] && (isOutput(steps_[limit - 1]) || steps_[limit - 1].kind == Step::Kind::Stamp))
      --limit;
    for (std::size_t i = first; i < end; ++i) positions_[i + 1] = std::max(limit, stepsToHold(abstract_[i].term));
  }

  bool alignFrom(std::size_t first) {
    const std::size_t taken = positions_[first];
    if (!failed_.emplace(first, taken).second) return false;
    const auto input = std::find_if(steps_.begin() + static_cast<std::ptrdiff_t>(taken), steps_.end(), isInput);
    std::size_t least = taken;
    std::size_t next = first;
    for (; next < abstract_.size() && isInput(abstract_[next]); ++next) {
      furthest_ = std::max(furthest_, next);
      least =
          std::max({least, static_cast<std::size_t>(input - steps_.begin()) + 1, stepsToHold(abstract_[next].term)});
      if (least > steps_.size()) return false;
    }
    if (next == abstract_.size()) {
      placeInputs(first, next, steps_.size());
      return true;
    }
    furthest_ = std::max(furthest_, next);
    // One concrete send can do the work of several abstract ones in a row.
    if (next == first && taken > 0 && isOutput(abstract_[next])) --least;
    return std::ranges::any_of(counterparts(abstract_[next], least), [&](std::size_t index) {
      if (next > first) placeInputs(first, next, index);
      positions_[next + 1] = index + 1;
      return alignFrom(next + 1);
    });
  }

  const std::vector<Step>& abstract_;
  const Role& concrete_;
  const std::vector<Step>& steps_;
  std::vector<std::size_t> positions_;
  std::set<std::pair<std::size_t, std::size_t>> failed_;
  std::size_t furthest_ = 0;
};

}  // namespace

Alignment align(const std::vector<Step>& abstract, const Role& concrete) {
  return Aligner(abstract, concrete).align();
}

}  // namespace pedigree
