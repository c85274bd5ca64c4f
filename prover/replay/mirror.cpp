#include "prover/replay/mirror.h"

#include "prover/replay/execution.h"
#include "prover/replay/flaw.h"
#include "prover/replay/frame.h"
#include "prover/replay/ground.h"

namespace pedigree {
namespace replay {
namespace {

constexpr const char* legend = " Here wN is the Nth message that a run sends, and .N is a field.";

Goal anyGoalOf(const Protocol& protocol, const Trace& trace) {
  const std::size_t role = trace.runs.at(trace.victim).role;
  return {.role = role, .property = Reachability{}, .honest = {protocol.roles.at(role).name}};
}

// The same runs, before their first step.
Trace startOf(const Protocol& protocol, Trace trace) {
  trace.schedule.clear();
  for (Trace::Run& run : trace.runs) {
    for (const Symbol& symbol : protocol.roles[run.role].symbols) {
      if (symbol.kind == Symbol::Kind::Variable) run.values.erase(symbol.name);
    }
  }
  return trace;
}

class Mirror {
 public:
  Mirror(const Variant& first, const Variant& second, const Trace& trace)
      : first_(first),
        second_(second),
        goal_(anyGoalOf(first.protocol, trace)),
        original_(first.protocol, goal_, trace, Matching::Typed),
        atStart_(first.protocol.signature, original_.universe()),
        image_(startOf(first.protocol, trace)),
        taken_(trace.runs.size()) {}

  std::optional<Observation> compare() {
    for (const std::size_t run : original_.trace().schedule) {
      const std::size_t index = taken_[run]++;
      if (!stuck_.contains(run) && !follows(run, index)) stuck_.insert(run);
      if (original_.runs()[run].role->steps[index].kind != Step::Kind::Send) continue;
      if (std::optional<Observation> evidence = compareSends(run, index)) return evidence;
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] const Role& imageRole(std::size_t run) const { return second_.protocol.roles[image_.runs[run].role]; }

  [[nodiscard]] Term imageOf(const Term& term, std::size_t run) const {
    return normalised(substitute(term, image_.runs[run].values));
  }

  [[nodiscard]] Frame frameOf(const Substitution& seen) const {
    return {seen, first_.protocol.signature, [this](const Term& term) { return atStart_.derives(term); }};
  }

  // What the attacker sends in the second variant, where it sends `message` in the first.
  [[nodiscard]] Term counterpartOf(const Term& message) const {
    const std::optional<Recipe> recipe = frameOf(seenFirst_).recipeFor(message);
    const std::optional<Term> value =
        recipe ? evaluate(*recipe, seenSecond_, second_.protocol.signature) : std::nullopt;
    if (!value) throw Flaw("the attacker has no recipe for " + toString(message));
    return *value;
  }

  bool takes(std::size_t run, const Term& pattern, const Term& message) {
    const Role& role = imageRole(run);
    Unknowns unknowns{.admits = [&](const std::string& name, const Term& value) {
      return original_.universe().admits(*findSymbol(role, name), value);
    }};
    for (const Symbol& symbol : role.symbols) unknowns.names.insert(symbol.name);
    const std::vector<Substitution> ways = fits(pattern, message, image_.runs[run].values, unknowns);
    if (ways.empty()) return false;
    if (ways.front() != ways.back()) throw Flaw("a message can be read in two ways");
    image_.runs[run].values = ways.front();
    return true;
  }

  // Whether the run takes this step in the second variant too.
  bool follows(std::size_t run, std::size_t index) {
    const Step& step = imageRole(run).steps[index];
    const ExecutedRun& model = original_.runs()[run];
    if (step.kind == Step::Kind::Receive &&
        !takes(run, step.term, counterpartOf(model.ground(model.role->steps[index].term))))
      return false;
    if (step.kind == Step::Kind::Match && !takes(run, step.pattern, imageOf(step.term, run))) return false;
    image_.schedule.push_back(run);
    try {
      const Execution execution(second_.protocol, goal_, image_, Matching::Typed);
      return true;
    } catch (const Flaw&) {
      if (step.kind != Step::Kind::Guard && step.kind != Step::Kind::Once && step.kind != Step::Kind::Mismatch) throw;
      image_.schedule.pop_back();
      return false;
    }
  }

  std::optional<Observation> compareSends(std::size_t run, std::size_t index) {
    const ExecutedRun& model = original_.runs()[run];
    const Step& step = model.role->steps[index];
    const std::string name = step.label == testLabel ? testLabel : "w" + std::to_string(++sent_);
    if (stuck_.contains(run)) {
      return Observation{{.silentRun = run},
                         "Run " + std::to_string(run + 1) + " sends message " + step.label + " if " +
                             first_.supposition + ", and stays silent if " + second_.supposition + "."};
    }
    seenFirst_.emplace(name, model.ground(step.term));
    seenSecond_.emplace(name, imageOf(imageRole(run).steps[index].term, run));
    const std::optional<Difference> difference = differenceOf(frameOf(seenFirst_), frameOf(seenSecond_));
    if (!difference) return std::nullopt;
    return Observation{{},
                       "The attacker checks whether " + difference->test + ". That is so if " +
                           (difference->isPassedByFirst ? first_ : second_).supposition + ", and not if " +
                           (difference->isPassedByFirst ? second_ : first_).supposition + "." + legend};
  }

  const Variant& first_;
  const Variant& second_;
  Goal goal_;
  Execution original_;
  Knowledge atStart_;
  Trace image_;  // the second variant's execution so far
  std::vector<std::size_t> taken_;
  std::set<std::size_t> stuck_;
  Substitution seenFirst_;
  Substitution seenSecond_;
  std::size_t sent_ = 0;
};

}  // namespace
}  // namespace replay

std::optional<Observation> tellApart(const Variant& first, const Variant& second, const Trace& trace) {
  if (trace.runs.empty()) return std::nullopt;
  try {
    return replay::Mirror(first, second, trace).compare();
  } catch (const replay::Flaw&) {
    return std::nullopt;
  }
}

}  // namespace pedigree
