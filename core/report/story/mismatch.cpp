#include "core/report/story/mismatch.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/notation/writer.h"
#include "core/text/wording.h"

namespace pedigree {
namespace {

// The first part of that kind, the condition itself included.
const Condition* firstOf(const Condition& condition, Condition::Kind kind) {
  if (condition.kind == kind) return &condition;
  for (const Condition& part : condition.parts) {
    if (const Condition* found = firstOf(part, kind)) return found;
  }
  return nullptr;
}

// "'Bob *-> Alice: Nb#2'" for a message on a channel; any other term as it is.
std::string inDotNotation(const Term& term) {
  const auto [security, access, payload] = channelMessageOf(term);
  if (security == Security::Insecure) return toListString(term);
  const std::string arrow = arrowOf({.security = security});
  const std::string channel = access.is(Term::Kind::DirectedKey)
                                  ? fmt::format("{} {} {}", toString(access.left()), arrow, toString(access.right()))
                                  : arrow + " under " + toString(access);
  return fmt::format("'{}: {}'", channel, toListString(payload));
}

class MismatchTeller {
 public:
  MismatchTeller(const Goal& goal, const Correspondence& property, const Timeline& timeline)
      : goal_(goal),
        property_(property),
        timeline_(timeline),
        victim_(timeline.trace().victim),
        partner_(firstOf(property.conclusion, Condition::Kind::SomeRun)),
        link_(partner_ == nullptr ? nullptr : firstOf(*partner_, Condition::Kind::Equal)) {}

  [[nodiscard]] FailureWording tell() const {
    if (goal_.stated && goal_.stated->kind == StatedGoal::Kind::Fresh) return reused();
    if (goal_.stated && goal_.stated->kind == StatedGoal::Kind::Recent) return stale();
    if (goal_.refinements.empty()) return {"the goal is false", "In this execution " + goal_.name + " is false."};
    if (property_.learnt) return disclosed(*property_.learnt);
    return property_.arrow.value().guard == Guard::None ? undeliverable() : unguarded();
  }

 private:
  [[nodiscard]] Term ours(const Term& term) const { return timeline_.value(victim_, term); }
  [[nodiscard]] std::string victim() const { return timeline_.title(victim_); }
  [[nodiscard]] const std::string& parent() const {
    return timeline_.protocol().lineage.refined.at(goal_.refinements.front()).protocol;
  }

  // The runs of the role that have taken so many steps once so many moments have passed.
  [[nodiscard]] std::vector<std::size_t> runsOf(std::size_t role, std::size_t steps, std::size_t moments) const {
    std::vector<std::size_t> runs;
    for (std::size_t run = 0; run < timeline_.trace().runs.size(); ++run) {
      if (timeline_.trace().runs[run].role == role && timeline_.stepsTaken(run, moments) >= steps) runs.push_back(run);
    }
    return runs;
  }

  [[nodiscard]] std::int64_t timeOf(std::size_t run, std::size_t step) const {
    const auto found = std::ranges::find_if(
        timeline_.moments(), [&](const Timeline::Moment& moment) { return moment.run == run && moment.index == step; });
    return found == timeline_.moments().end() ? 0 : found->time;
  }

  [[nodiscard]] FailureWording reused() const {
    const Term& held = property_.premise.operands.at(0).term;
    std::vector<std::string> holders;
    for (const std::size_t run : runsOf(goal_.role, goal_.steps, timeline_.moments().size())) {
      if (timeline_.value(run, held) == ours(held)) holders.push_back(timeline_.title(run));
    }
    const std::string value = toString(ours(held));
    return {value + " is accepted twice",
            fmt::format("{} have finished with the same {} = {}, so it is not fresh.", listInWords(holders),
                        toString(goal_.stated.value().values.front()), value)};
  }

  [[nodiscard]] FailureWording stale() const {
    const Condition& window = *firstOf(property_.conclusion, Condition::Kind::Within);
    const Term value = ours(link_->operands[0].term);
    for (const std::size_t run : runsOf(partner_->role, partner_->steps, timeline_.claim())) {
      if (timeline_.value(run, link_->operands[1].term) != value) continue;
      return {toString(value) + " is too old",
              fmt::format("{} got {} at {}, but {} issued it at {}, and {} lasts only {}.", victim(), toString(value),
                          timeName(timeOf(victim_, window.operands[1].step)), timeline_.title(run),
                          timeName(timeOf(run, window.operands[0].step)), window.lifetime,
                          timeline_.lifetime(window.lifetime))};
    }
    return {toString(value) + " was never issued",
            fmt::format("{} has finished with {}, which no run of {} has issued.", victim(), toString(value),
                        timeline_.protocol().roles[partner_->role].name)};
  }

  [[nodiscard]] FailureWording disclosed(const Term& learnt) const {
    const std::string value = toString(ours(learnt));
    return {"the attacker knows " + value,
            fmt::format("The attacker now knows {}, which {} made. {} does not allow that: there it would not have "
                        "leaked, nor have reached the attacker in any other way.",
                        value, victim(), parent())};
  }

  // What the runs that could have been the partner have instead.
  [[nodiscard]] std::string nearMisses(const char* verb) const {
    std::string misses;
    if (link_ == nullptr) return misses;
    for (const std::size_t run : runsOf(partner_->role, partner_->steps, timeline_.claim())) {
      const Term theirs = timeline_.value(run, link_->operands[1].term);
      if (theirs != ours(link_->operands[0].term))
        misses += fmt::format(" {} {} {}.", timeline_.title(run), verb, inDotNotation(theirs));
    }
    return misses;
  }

  [[nodiscard]] FailureWording undeliverable() const {
    const std::string message = link_ == nullptr ? "a message" : inDotNotation(ours(link_->operands[0].term));
    return {parent() + " cannot deliver this",
            fmt::format("{} has accepted what stands for {}. {} does not allow that: no run has sent it, and the "
                        "attacker could not fake it there.{}",
                        victim(), message, parent(), nearMisses("has sent"))};
  }

  [[nodiscard]] FailureWording unguarded() const {
    std::vector<std::string> values;
    for (const Term& name : link_ == nullptr ? std::vector<Term>() : items(link_->operands[0].term))
      values.push_back(toString(name) + " = " + toString(ours(name)));
    const std::string guard = toString(Statement{property_.arrow.value()});
    return {"a guard of " + parent() + " is not met",
            fmt::format("{} has gone on{}. In {}, the guard '{}' would have stopped it.{}", victim(),
                        values.empty() ? "" : " with " + listInWords(values), parent(), guard, nearMisses("has"))};
  }

  const Goal& goal_;
  const Correspondence& property_;
  const Timeline& timeline_;
  std::size_t victim_;
  const Condition* partner_;  // the first run that the conclusion asks for
  const Condition* link_;     // and what that run should share with the victim
};

}  // namespace

FailureWording describeMismatch(const Goal& goal, const Correspondence& property, const Timeline& timeline) {
  return MismatchTeller(goal, property, timeline).tell();
}

}  // namespace pedigree
